// Drawing on a canvas, in the style sheet's colours.

const margin = {left: 52, right: 40};

class Pen {
  constructor(canvas) {
    const density = Math.max(devicePixelRatio, matchMedia("print").matches ? 3 : 1);
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = this.width * density;
    canvas.height = this.height * density;
    this.context = canvas.getContext("2d");
    this.context.scale(density, density);
    this.context.font = "12px system-ui, sans-serif";
    this.context.textBaseline = "middle";
    this.context.lineJoin = "round";
    this.style = getComputedStyle(canvas);
  }

  use(colour) {
    this.context.fillStyle = this.context.strokeStyle = this.style.getPropertyValue(`--${colour}`);
    return this.context;
  }

  widthOf(text) {
    return this.context.measureText(text).width;
  }

  text(text, x, y, align, colour = "faint") {
    this.use(colour).textAlign = align;
    this.context.fillText(text, x, y);
  }

  // Left-aligned, on a ground that hides the lines behind it.
  label(text, x, y, colour) {
    this.use("card").fillRect(x - 2, y - 7, this.widthOf(text) + 4, 14);
    this.text(text, x, y, "left", colour);
  }

  line(corners, colour, width = 1, dashes = []) {
    const context = this.use(colour);
    context.lineWidth = width;
    context.setLineDash(dashes);
    context.beginPath();
    for (const [x, y] of corners) context.lineTo(x, y);
    context.stroke();
  }
}

const scale = (from, to, first, last) => (value) => first + (value - from) / (to - from) * (last - first);

function multiples(step, from, to) {
  const values = [];
  for (let i = Math.ceil(from / step); i * step <= to && values.length < 100; i++) values.push(i * step);
  return values;
}

// Round values in cd/m², as stops.
function nitsTicks({low, high}, pixelsPerStop, leastGap) {
  const decadePixels = pixelsPerStop * Math.log2(10);
  const digits = decadePixels > 3.4 * leastGap ? [1, 2, 5] : [1];
  return multiples(Math.ceil(leastGap / decadePixels), low * Math.log10(2) - 1, high * Math.log10(2))
    .flatMap((decade) => digits.map((digit) => Math.log2(digit * 10 ** decade)))
    .filter((stops) => stops >= low && stops <= high);
}

