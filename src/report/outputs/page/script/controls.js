// Pointing, zooming and printing.

const chart = byId("chart");
let view = whole;
let pointed = null;
let dragged = null;

function drawAll() {
  const onPaper = matchMedia("print").matches;
  drawChart(onPaper ? whole : view, onPaper ? null : pointed, dragged);
  drawStrip(onPaper ? whole : view);
  drawDistribution();
}

function show(centre, length) {
  const all = whole.to - whole.from;
  const shown = Math.min(all, Math.max(length, 0.1));
  const from = Math.min(Math.max(centre - shown / 2, whole.from), whole.to - shown);
  view = shown === all ? whole : {from, to: from + shown};
  drawAll();
}

function pointTo(point) {
  if (!data.points) return;
  pointed = Math.min(Math.max(point, 0), data.points - 1);
  byId("readout").textContent = readoutText(pointed);
  drawChart(view, pointed, dragged);
}

const zoom = (factor) => show((view.from + view.to) / 2, (view.to - view.from) * factor);

function timeAt(event) {
  const box = chart.getBoundingClientRect();
  return scale(box.left + margin.left, box.right - margin.right, view.from, view.to)(event.clientX);
}

function followPointer(event) {
  const time = timeAt(event);
  const point = pointAt(time);
  if (dragged) dragged.to = time;
  pointTo(point);
  if (gapBefore[point + 1] && time > endOf(point)) byId("readout").textContent = gapText(point + 1);
}

chart.addEventListener("pointerdown", (event) => {
  dragged = {from: timeAt(event), to: timeAt(event), x: event.clientX};
  followPointer(event);
});
chart.addEventListener("pointermove", followPointer);
addEventListener("pointerup", (event) => {
  const range = dragged;
  dragged = null;
  if (range && Math.abs(event.clientX - range.x) > 5) {
    show((range.from + timeAt(event)) / 2, Math.abs(timeAt(event) - range.from));
  }
});
chart.addEventListener("pointercancel", () => { dragged = null; });
chart.addEventListener("dblclick", () => zoom(Infinity));
chart.addEventListener("keydown", (event) => {
  const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  if (!step || !data.points) return;
  event.preventDefault();
  pointTo(pointed === null ? pointAt(view.from) : pointed + step);
  if (start[pointed] < view.from || start[pointed] > view.to) show(start[pointed], view.to - view.from);
});
byId("zoom-in").addEventListener("click", () => zoom(0.5));
byId("zoom-out").addEventListener("click", () => zoom(2));
byId("zoom-all").addEventListener("click", () => zoom(Infinity));

// A click on a time in a list zooms in on it. A click on a picture in the strip only points to it.
addEventListener("click", ({target}) => {
  const link = target.closest("[data-time]");
  if (!link) return;
  const time = Number(link.dataset.time);
  if (link.matches("button")) show(time, Math.min(10, (whole.to - whole.from) / 3));
  pointTo(pointAt(time + 0.001));
  byId("over-time").scrollIntoView({block: "nearest"});
});

addEventListener("resize", drawAll);
for (const query of ["(prefers-color-scheme: dark)", "print"]) matchMedia(query).addEventListener("change", drawAll);
drawAll();
