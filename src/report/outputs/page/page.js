"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// A point is one frame, or in a long programme a stretch of frames with its extremes.
function series(name, scale) {
  let sum = 0;
  return data[name].map((difference) => (sum += difference) / scale);
}
const [start, ilMin, ilMax, til, ilrMin, ilrMax] =
  ["start", "ilMin", "ilMax", "til", "ilrMin", "ilrMax"].map((name) => series(name, 1000));
const [firstFrame, frameCount] = ["firstFrame", "frames"].map((name) => series(name, 1));
const endOf = (point) => start[point + 1] ?? data.end;
const jumps = [...document.querySelectorAll("#jumps tr[data-time]")].map((row) => (
  {row, time: Number(row.dataset.time), brighter: row.className === "brighter"}));

const whole = {from: start[0] ?? 0, to: Math.max(data.end, (start[0] ?? 0) + 0.001)};
const lowStops = Math.floor(ilMin.reduce((a, b) => Math.min(a, b), ilMin[0] ?? 0) - 1);
const highStops = Math.ceil(ilMax.reduce((a, b) => Math.max(a, b), ilMax[0] ?? 0) + 1);
const margin = {left: 52, right: 40};
let view = whole;
let pointed = null;
let dragged = null;

// Words

const nitsText = (stops) => String(Number((2 ** stops).toPrecision(3)));

function clockText(seconds, decimals) {
  const rounded = Number(seconds.toFixed(decimals));
  const minutes = String(Math.floor(rounded / 60) % 60).padStart(2, "0");
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return `${Math.floor(rounded / 3600)}:${minutes}:${rest}`;
}

function readoutText(point) {
  const span = (low, high, text) => text(low) === text(high) ? text(low) : `${text(low)} to ${text(high)}`;
  const fixed = (value) => value.toFixed(2);
  const first = firstFrame[point];
  return [
    clockText(start[point], 3),
    `frame ${span(first, first + frameCount[point] - 1, String)}`,
    `IL ${span(ilMin[point], ilMax[point], fixed)} (${span(ilMin[point], ilMax[point], nitsText)} cd/m²)`,
    `TIL ${fixed(til[point])} (${nitsText(til[point])} cd/m²)`,
    `ILR ${span(ilrMin[point], ilrMax[point], fixed)}`,
  ].join("  ·  ");
}

// Drawing

class Pen {
  constructor(canvas) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = this.width * devicePixelRatio;
    canvas.height = this.height * devicePixelRatio;
    this.context = canvas.getContext("2d");
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.font = "12px system-ui, sans-serif";
    this.context.textBaseline = "middle";
    this.context.lineJoin = "round";
    this.style = getComputedStyle(canvas);
  }

  use(colour) {
    this.context.fillStyle = this.context.strokeStyle = this.style.getPropertyValue(`--${colour}`);
    return this.context;
  }

  text(text, x, y, align, colour = "faint") {
    this.use(colour).textAlign = align;
    this.context.fillText(text, x, y);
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
function nitsTicks(pixelsPerStop, leastGap) {
  const decadePixels = pixelsPerStop * Math.log2(10);
  const digits = decadePixels > 3.4 * leastGap ? [1, 2, 5] : [1];
  return multiples(Math.ceil(leastGap / decadePixels), lowStops * Math.log10(2) - 1, highStops * Math.log10(2))
    .flatMap((decade) => digits.map((digit) => Math.log2(digit * 10 ** decade)))
    .filter((stops) => stops >= lowStops && stops <= highStops);
}

function pointAt(time) {
  let [low, high] = [0, start.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (start[middle] <= time) low = middle; else high = middle - 1;
  }
  return low;
}

// Points that share a pixel are drawn from their lowest to their highest, so a spike stays.
function outline(lows, highs, x, y) {
  const corners = [];
  const last = pointAt(view.to);
  for (let point = pointAt(view.from); point <= last && start.length; point++) {
    const left = x(start[point]);
    let [low, high] = [lows[point], highs[point]];
    while (point < last && x(endOf(point)) < left + 1) {
      point++;
      [low, high] = [Math.min(low, lows[point]), Math.max(high, highs[point])];
    }
    corners.push([left, y(low)], [left, y(high)], [x(endOf(point)), y(high)]);
    if (low < high) corners.push([x(endOf(point)), y(low)]);
  }
  return corners;
}

function drawTimeAxis(pen, x, top, bottom) {
  const steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
  const least = 90 / (x(1) - x(0));
  const step = steps.find((seconds) => seconds >= least) ?? Math.ceil(least / 3600) * 3600;
  for (const time of multiples(step, view.from, view.to)) {
    pen.line([[x(time), top], [x(time), bottom]], "grid");
    pen.text(clockText(time, step < 1 ? 2 : 0), x(time), bottom + 14, "center");
  }
}

function drawChart() {
  const pen = new Pen(byId("chart"));
  const [left, right, top, bottom] = [margin.left, pen.width - margin.right, 30, pen.height - 26];
  const x = scale(view.from, view.to, left, right);
  const yLevel = scale(lowStops, highStops, bottom - 130, top);
  const yResponse = scale(0, 1, bottom, bottom - 100);
  const rule = (y, ...style) => pen.line([[left, y], [right, y]], ...style);
  const pixelsPerStop = yLevel(0) - yLevel(1);

  drawTimeAxis(pen, x, top, bottom);
  pen.text("cd/m²", left - 8, 12, "right");
  pen.text("stops", right + 8, 12, "left");
  for (const stops of nitsTicks(pixelsPerStop, 20)) {
    rule(yLevel(stops), "grid");
    pen.text(nitsText(stops), left - 8, yLevel(stops), "right");
  }
  for (const stops of multiples(Math.ceil(22 / pixelsPerStop), lowStops, highStops)) {
    pen.text(stops, right + 8, yLevel(stops), "left");
  }
  pen.text("ILR", left - 8, yResponse(1) - 16, "right");
  for (const ilr of [0, 0.5, 1]) {
    rule(yResponse(ilr), "grid");
    pen.text(ilr, left - 8, yResponse(ilr), "right");
  }
  for (const ilr of [data.ilrLow, data.ilrHigh]) {
    rule(yResponse(ilr), "faint", 1, [3, 4]);
    pen.text(ilr.toFixed(2), right + 8, yResponse(ilr), "left");
  }
  for (const jump of jumps.filter(({time}) => time >= view.from && time <= view.to)) {
    pen.text(jump.brighter ? "▲" : "▼", x(jump.time), top - 8, "center", "alert");
  }

  pen.context.beginPath();
  pen.context.rect(left, 0, right - left, pen.height);
  pen.context.clip();
  pen.line(outline(ilMin, ilMax, x, yLevel), "il", 1.5);
  pen.line(outline(til, til, x, yLevel).filter((_, i) => i % 3 === 0 || start.length < 3), "til", 2, [6, 4]);
  pen.line(outline(ilrMin, ilrMax, x, yResponse), "ilr", 1.5);
  if (pointed !== null) {
    const middle = x((start[pointed] + endOf(pointed)) / 2);
    pen.line([[middle, top], [middle, bottom]], "faint");
  }
  if (dragged) {
    pen.use("il").globalAlpha = 0.15;
    pen.context.fillRect(x(dragged.from), top, x(dragged.to) - x(dragged.from), bottom - top);
  }
}

function drawDistribution() {
  const pen = new Pen(byId("distribution"));
  const [left, right, top, bottom] = [margin.left, pen.width - 20, 26, pen.height - 40];
  const total = data.levels.reduce((sum, [, seconds]) => sum + seconds, 0);
  const shares = data.levels.map(([stops, seconds]) => [stops, 100 * seconds / total]);
  const most = Math.max(1, ...shares.map(([, share]) => share));
  const x = scale(lowStops, highStops, left, right);
  const y = scale(0, most, bottom, top);

  pen.text("of the time", 0, 8, "left");
  for (const share of multiples([0.5, 1, 2, 5, 10, 25].find((step) => most / step <= 5), 0, most)) {
    pen.line([[left, y(share)], [right, y(share)]], "grid");
    pen.text(`${share}%`, left - 8, y(share), "right");
  }
  for (const stops of nitsTicks(x(1) - x(0), 44)) {
    pen.line([[x(stops), bottom], [x(stops), bottom + 4]], "faint");
    pen.text(nitsText(stops), x(stops), bottom + 14, "center");
  }
  pen.text("cd/m²", (left + right) / 2, bottom + 32, "center");
  for (const [stops, share] of shares) {
    const height = Math.max(1, bottom - y(share));
    pen.use("il").fillRect(x(stops), bottom - height, Math.max(1, x(data.levelStep) - x(0) - 1), height);
  }
}

// Interaction

function show(centre, length) {
  const all = whole.to - whole.from;
  const shown = Math.min(all, Math.max(length, 0.1));
  const from = Math.min(Math.max(centre - shown / 2, whole.from), whole.to - shown);
  view = shown === all ? whole : {from, to: from + shown};
  drawChart();
}

function point(index) {
  if (!start.length) return;
  pointed = Math.min(Math.max(index, 0), start.length - 1);
  byId("readout").textContent = readoutText(pointed);
  drawChart();
}

const zoom = (factor) => show((view.from + view.to) / 2, (view.to - view.from) * factor);
const chart = byId("chart");

function timeAt(event) {
  const box = chart.getBoundingClientRect();
  return scale(box.left + margin.left, box.right - margin.right, view.from, view.to)(event.clientX);
}

chart.addEventListener("pointerdown", (event) => {
  dragged = {from: timeAt(event), to: timeAt(event), x: event.clientX};
});
chart.addEventListener("pointermove", (event) => {
  if (dragged) dragged.to = timeAt(event);
  point(pointAt(timeAt(event)));
});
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
  if (!step || !start.length) return;
  event.preventDefault();
  point(pointed === null ? pointAt(view.from) : pointed + step);
  if (start[pointed] < view.from || start[pointed] > view.to) show(start[pointed], view.to - view.from);
});
byId("zoom-in").addEventListener("click", () => zoom(0.5));
byId("zoom-out").addEventListener("click", () => zoom(2));
byId("zoom-all").addEventListener("click", () => zoom(Infinity));
for (const jump of jumps) {
  jump.row.addEventListener("click", () => {
    show(jump.time, Math.min(10, (whole.to - whole.from) / 3));
    point(pointAt(jump.time));
    chart.scrollIntoView({block: "nearest"});
  });
}

function drawAll() {
  drawChart();
  drawDistribution();
}
addEventListener("resize", drawAll);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawAll);
drawAll();
