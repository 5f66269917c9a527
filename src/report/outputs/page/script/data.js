// The readings, as chart_data.cpp wrote them.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);

// A point is one frame, or in a long programme a stretch of frames with its extremes.
function series(name, scale) {
  const differences = JSON.parse(byId(`series-${name}`).textContent);
  let sum = 0;
  return Array.from({length: data.points}, (_, point) => (sum += differences[point] ?? 0) / scale);
}
const [start, gapBefore, utc, ilMin, ilMax, til, ilrMin, ilrMax] =
  ["start", "gapBefore", "utc", "ilMin", "ilMax", "til", "ilrMin", "ilrMax"].map((name) => series(name, 1000));
const [firstFrame, frameCount, missing, timecode] =
  ["firstFrame", "frames", "missing", "timecode"].map((name) => series(name, 1));

const endOf = (point) => point + 1 < data.points ? start[point + 1] - gapBefore[point + 1] : data.end;
const pointsWith = (values) => [...values.keys()].filter((point) => values[point] > 0);
const whole = {from: start[0] ?? 0, to: Math.max(data.end, (start[0] ?? 0) + 0.001)};
const gaps = pointsWith(gapBefore).map((point) => ({from: endOf(point - 1), to: start[point]}));
const pointsMissingFrames = pointsWith(missing);
const items = data.items.map((item, i) => ({...item, to: data.items[i + 1]?.from ?? data.end}));

// A breach's length leaves out the gaps within it.
const breaches = data.breaches.map(({from, length, field}) => {
  let to = from + length;
  for (const gap of gaps) if (gap.from > from && gap.from < to - 0.002) to += gap.to - gap.from;
  return {from, to, field};
});

function pointAt(time) {
  let [low, high] = [0, data.points - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (start[middle] <= time) low = middle; else high = middle - 1;
  }
  return low;
}

// The range of a level axis, in stops, for the points in view. A limit belongs to it, unless it is so
// far away that it would only squash the lines.
function levelRange(view) {
  let [low, high] = [Infinity, -Infinity];
  for (let point = pointAt(view.from), last = pointAt(view.to); point <= last && data.points; point++) {
    [low, high] = [Math.min(low, ilMin[point], til[point]), Math.max(high, ilMax[point], til[point])];
  }
  if (!data.points) low = high = 0;
  const reach = view === whole ? {low: -10, high: 14} : {low: low - 2, high: high + 2};
  for (const {axis, value} of data.limits) {
    if (axis !== "level" || value <= reach.low || value >= reach.high) continue;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return {low: Math.floor(low - 1), high: Math.ceil(high + 1)};
}

