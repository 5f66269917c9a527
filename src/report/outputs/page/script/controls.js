// Pointing, marking, zooming and printing.

const chart = byId("chart");
let view = whole;
// The marker is set by a click or the arrow keys, and stays. The pointer only passes over.
let marked = null;
let pointed = null;
let dragged = null;

function drawAll() {
  const onPaper = matchMedia("print").matches;
  drawChart(onPaper ? whole : view, onPaper ? {} : {marked, pointed, dragged});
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

const isInView = (point) => point !== null && endOf(point) > view.from && start[point] < view.to;

function pointTo(point) {
  pointed = point;
  if ((pointed ?? marked) !== null) byId("readout").textContent = readoutText(pointed ?? marked);
  drawChart(view, {marked, pointed, dragged});
}

function mark(point) {
  if (!data.points) return;
  marked = Math.min(Math.max(point, 0), data.points - 1);
  if (!isInView(marked)) show(start[marked], view.to - view.from);
  pointTo(null);
}

// About the marker, if it is in view.
function zoom(factor) {
  show(isInView(marked) ? start[marked] : (view.from + view.to) / 2, (view.to - view.from) * factor);
}

function timeAt(event) {
  const box = chart.getBoundingClientRect();
  return scale(box.left + margin.left, box.right - margin.right, view.from, view.to)(event.clientX);
}

function followPointer(event) {
  if (!data.points) return;
  const time = timeAt(event);
  const point = pointAt(time);
  if (dragged) dragged.to = time;
  pointTo(point);
  if (gapBefore[point + 1] && time > endOf(point)) byId("readout").textContent = gapText(point + 1);
}

// A click on a finding scrolls the chart under a resting pointer. Until the pointer is really moved,
// the readout stays with the finding.
let restingAt = null;
chart.addEventListener("pointermove", (event) => {
  if (restingAt && Math.hypot(event.clientX - restingAt.x, event.clientY - restingAt.y) < 8) return;
  restingAt = null;
  followPointer(event);
});
chart.addEventListener("pointerleave", () => pointTo(null));
chart.addEventListener("pointerdown", (event) => {
  restingAt = null;
  dragged = {from: timeAt(event), to: timeAt(event), x: event.clientX};
  followPointer(event);
});
addEventListener("pointerup", (event) => {
  const range = dragged;
  dragged = null;
  if (!range) return;
  if (Math.abs(event.clientX - range.x) > 5) {
    show((range.from + timeAt(event)) / 2, Math.abs(timeAt(event) - range.from));
  } else {
    mark(pointAt(range.from));
  }
});
chart.addEventListener("pointercancel", () => { dragged = null; });
chart.addEventListener("dblclick", () => zoom(Infinity));

// Also with the focus on a zoom button.
byId("over-time").addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  const factor = {"+": 0.5, "=": 0.5, "-": 2}[event.key];
  if (!step && !factor) return;
  event.preventDefault();
  if (factor) return zoom(factor);
  mark(isInView(marked) ? marked + step : pointed !== null ? pointed + step : pointAt(view.from));
});
byId("zoom-in").addEventListener("click", () => zoom(0.5));
byId("zoom-out").addEventListener("click", () => zoom(2));
byId("zoom-all").addEventListener("click", () => zoom(Infinity));

// A click on a time in a list zooms in on it. A click on a picture in the strip only marks it.
addEventListener("click", ({target, clientX, clientY}) => {
  const link = target.closest("[data-time]");
  if (!link) return;
  const time = Number(link.dataset.time);
  if (link.matches("button")) show(time, Math.min(10, (whole.to - whole.from) / 3));
  mark(pointAt(time + 0.001));
  restingAt = {x: clientX, y: clientY};
  chart.focus({preventScroll: true});
  const section = byId("over-time");
  section.scrollIntoView({block: section.offsetHeight > innerHeight ? "start" : "nearest"});
});

addEventListener("resize", drawAll);
for (const query of ["(prefers-color-scheme: dark)", "print"]) matchMedia(query).addEventListener("change", drawAll);
drawAll();
