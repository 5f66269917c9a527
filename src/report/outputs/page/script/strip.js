// The pictures under the chart. Every picture on the page is a candidate, so zooming in shows more.

const pictures = [...document.querySelectorAll("img[data-at]")].map((image) => (
  {image, time: Number(image.dataset.at)}));

// Each cell shows a frame from the stretch of the chart above it, or stays empty.
function drawStrip(view) {
  if (!pictures.length) return;
  const count = Math.min(12, Math.max(1, Math.floor(byId("strip").clientWidth / 64)));
  const length = (view.to - view.from) / count;
  const cells = Array.from({length: count}, (_, i) => {
    const middle = view.from + (i + 0.5) * length;
    const distance = ({time}) => Math.max(time - middle, middle - endOf(pointAt(time)), 0);
    const nearest = pictures.reduce((best, other) => distance(other) < distance(best) ? other : best);
    const cell = document.createElement("div");
    if (distance(nearest) > length / 2) return cell;
    cell.append(nearest.image.cloneNode());
    cell.title = nearest.image.alt;
    cell.dataset.time = nearest.time;
    return cell;
  });
  byId("strip").replaceChildren(...cells);
}

