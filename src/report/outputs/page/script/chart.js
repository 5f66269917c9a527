// IL, TIL and ILR over time, with the limits and the findings.

// The points in view as columns at least a pixel wide, in runs that end at gaps. A column reaches
// from its lowest point to its highest, so a spike of one frame stays.
function columnRuns({view, x}, lows, highs) {
  const runs = [];
  const last = pointAt(view.to);
  for (let point = pointAt(view.from); point <= last && data.points; point++) {
    if (!runs.length || gapBefore[point]) runs.push([]);
    const left = x(start[point]);
    let [low, high] = [lows[point], highs[point]];
    while (point < last && !gapBefore[point + 1] && x(endOf(point)) < left + 1) {
      point++;
      [low, high] = [Math.min(low, lows[point]), Math.max(high, highs[point])];
    }
    runs.at(-1).push({left, right: Math.max(x(endOf(point)), left + 1), low, high});
  }
  return runs;
}

function drawReadings(plot) {
  const {pen, y} = plot;
  const outline = (run, yOf) => run.flatMap(({left, right, low, high}) =>
    [[left, yOf(low)], [left, yOf(high)], [right, yOf(high)], [right, yOf(low)]]);
  for (const run of columnRuns(plot, ilMin, ilMax)) pen.line(outline(run, y.level), "il", 1.5);
  for (const run of columnRuns(plot, til, til)) {
    const corners = run.map(({left, low, high}) => [left, y.level((low + high) / 2)]);
    pen.line([...corners, [run.at(-1).right, corners.at(-1)[1]]], "til", 2, [6, 4]);
  }
  for (const run of columnRuns(plot, ilrMin, ilrMax)) pen.line(outline(run, y.response), "ilr", 1.5);
}

const spansIn = (view, spans) => spans.filter(({from, to}) => to >= view.from && from <= view.to);

function shade({pen, view, x, left, right, top, bottom}, spans, colour, leastWidth) {
  const context = pen.use(colour);
  for (const {from, to} of spansIn(view, spans)) {
    const first = Math.max(x(from), left);
    context.fillRect(first, top, Math.max(Math.min(x(to), right) - first, leastWidth), bottom - top);
  }
}

function drawValueAxes({pen, levels, y, left, right}) {
  const rule = (height, ...style) => pen.line([[left, height], [right, height]], ...style);
  const pixelsPerStop = y.level(0) - y.level(1);
  pen.text("cd/m²", left - 8, 12, "right");
  pen.text("stops", right + 8, 12, "left");
  for (const stops of nitsTicks(levels, pixelsPerStop, 20)) {
    rule(y.level(stops), "grid");
    pen.text(nitsText(stops), left - 8, y.level(stops), "right");
  }
  for (const stops of multiples(Math.ceil(22 / pixelsPerStop), levels.low, levels.high)) {
    pen.text(stops, right + 8, y.level(stops), "left");
  }
  pen.text("ILR", left - 8, y.response(1) - 16, "right");
  for (const ilr of [0, 0.5, 1]) {
    rule(y.response(ilr), "grid");
    pen.text(ilr, left - 8, y.response(ilr), "right");
  }
  for (const ilr of [data.ilrLow, data.ilrHigh]) {
    rule(y.response(ilr), "faint", 1, [3, 4]);
    pen.text(ilr.toFixed(2), right + 8, y.response(ilr), "left");
  }
}

function limitsInView({levels, y}) {
  const ranges = {level: [levels.low, levels.high], response: [0, 1]};
  return data.limits.filter(({axis, value}) => value >= ranges[axis][0] && value <= ranges[axis][1])
    .map((limit) => ({...limit, height: Math.round(y[limit.axis](limit.value)) + 0.5}));
}

function drawLimitLines(plot) {
  for (const {height} of limitsInView(plot)) plot.pen.line([[plot.left, height], [plot.right, height]], "alert");
}

// How many columns of the axis's readings a label would hide.
function hiddenColumns(plot, axis, {from, to, row}) {
  const y = plot.y[axis];
  return (axis === "level" ? [[ilMin, ilMax], [til, til]] : [[ilrMin, ilrMax]])
    .flatMap(([lows, highs]) => columnRuns(plot, lows, highs).flat())
    .filter(({left, right, low, high}) => right > from && left < to && y(low) > row - 8 && y(high) < row + 8).length;
}

// Last of all, so that no line runs through them, and on the side of the line that hides least.
function drawLimitLabels(plot) {
  const drawn = [];
  for (const {axis, value, label, height} of limitsInView(plot)) {
    const [outer, inner] = (axis === "response" && value < 0.5 ? [10, -9] : [-9, 10]).map((offset) => {
      const row = height + offset;
      // Beside any label that is already at this height.
      const from = Math.max(plot.left + 4, ...drawn.filter((other) => Math.abs(other.row - row) < 15).map(({to}) => to + 12));
      return {from, to: from + plot.pen.widthOf(label), row};
    });
    const place = hiddenColumns(plot, axis, inner) < hiddenColumns(plot, axis, outer) ? inner : outer;
    plot.pen.label(label, place.from, place.row, "alert");
    drawn.push(place);
  }
}

function drawMarks({pen, view, x, top, bottom}) {
  const isInView = (time) => time >= view.from && time <= view.to;
  for (const {time, brighter, isStepOrRamp} of data.jumps.filter(({time}) => isInView(time)).reverse()) {
    const shapes = isStepOrRamp ? "▼▲" : "▽△";
    pen.text(shapes[Number(brighter)], x(time), top - 8, "center", isStepOrRamp ? "alert" : "faint");
  }
  let markEnd = -Infinity;
  for (const time of pointsMissingFrames.map((point) => start[point]).filter(isInView)) {
    if (x(time) < markEnd) continue;
    pen.text("×", x(time), bottom - 106, "center", "ink");
    markEnd = x(time) + 4;
  }
}

// A band of names above the chart. Where there is no room for one, the readout has it.
function drawItems({pen, view, x, left, right, bottom}) {
  for (const item of spansIn(view, items)) {
    const [first, last] = [Math.max(x(item.from), left), Math.min(x(item.to), right)];
    pen.use("grid").fillRect(first + 1, 2, Math.max(last - first - 2, 0.5), 20);
    if (last - first < 8) continue;
    if (item.from > view.from) pen.line([[first, 2], [first, bottom]], "faint", 0.5);
    const letters = [...item.name.slice(item.name.lastIndexOf("/", item.name.length - 2) + 1)];
    let name = letters.join("");
    while (pen.widthOf(name) > last - first - 10 && letters.pop()) name = `${letters.join("")}…`;
    if (letters.length > 1 || !name.endsWith("…")) pen.text(name, first + 5, 12, "left", "ink");
  }
}

// `marked` and `pointed` are points, and `dragged` is a span of time. Each may be null.
function drawChart(view, {marked = null, pointed = null, dragged = null}) {
  const pen = new Pen(byId("chart"));
  const [left, right] = [margin.left, pen.width - margin.right];
  const [top, bottom] = [items.length ? 42 : 30, pen.height - timeAxisHeight];
  const x = scale(view.from, view.to, left, right);
  const levels = levelRange(view);
  const y = {level: scale(levels.low, levels.high, bottom - 138, top), response: scale(0, 1, bottom, bottom - 100)};
  const plot = {pen, view, levels, x, y, left, right, top, bottom};

  shade(plot, breaches, "breach", 3);
  shade(plot, gaps, "gap", 1);
  drawTimeAxis(plot);
  drawValueAxes(plot);
  drawItems(plot);
  drawMarks(plot);
  pen.context.beginPath();
  pen.context.rect(left, 0, right - left, pen.height);
  pen.context.clip();
  drawLimitLines(plot);
  drawReadings(plot);
  for (const [point, colour] of [[pointed, "faint"], [marked, "marker"]]) {
    if (point === null) continue;
    const middle = x((start[point] + endOf(point)) / 2);
    pen.line([[middle, top], [middle, bottom]], colour, colour === "marker" ? 2 : 1);
  }
  drawLimitLabels(plot);
  if (dragged) {
    pen.use("il").globalAlpha = 0.15;
    pen.context.fillRect(x(dragged.from), top, x(dragged.to) - x(dragged.from), bottom - top);
  }
}

byId("key-limit").hidden = !data.limits.length;
byId("key-breach").hidden = !breaches.length;
byId("key-gap").hidden = !gaps.length;
byId("key-missing").hidden = !pointsMissingFrames.length;

