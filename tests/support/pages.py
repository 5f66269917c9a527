"""Looks at what an HTML page has drawn."""

# A share is a place along the chart's time axis, from 0 to 1.
PROBE = """
const canvas = document.getElementById("chart");
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent.trim());
const click = (selector) => (document.querySelector(selector).click(), texts("output")[0]);
function pointer(type, share) {
  const box = canvas.getBoundingClientRect();
  canvas.dispatchEvent(new PointerEvent(
    type, {bubbles: true, clientX: box.left + 52 + share * (box.width - 92)}));
}
const hover = (share) => (pointer("pointermove", share), texts("output")[0]);
// The share and the row of each pixel in that colour of the style sheet, from the top.
function pixels(name) {
  const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim();
  const colour = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const found = [];
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] > 100 && colour.every((value, c) => Math.abs(data[i + c] - value) < 4)) {
      found.push([(i / 4 % width - 52) / (width - 92), Math.floor(i / 4 / width)]);
    }
  }
  return found;
}
const sharesOf = (name) => [...new Set(pixels(name).map(([share]) => share))].sort((a, b) => a - b);
// Each text that the canvases get when they are drawn anew, with its share and its row.
function labels() {
  const drawn = [];
  const {prototype} = CanvasRenderingContext2D;
  const {fillText} = prototype;
  prototype.fillText = (text, x, y) => drawn.push([`${text}`, (x - 52) / (canvas.width - 92), y]);
  dispatchEvent(new Event("resize"));
  prototype.fillText = fillText;
  return drawn;
}
"""
