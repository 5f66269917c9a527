// The time axis: the time in the stream, or for a live log the time of day, and timecode below it.

const isLive = utc.some(Boolean);
const hasTimecode = timecode.some(Boolean);
const timeAxisHeight = 26 + 15 * (isLive + hasTimecode);

// The chart's own time is continuous, but the system clock may be stepped or may drift. So the chart
// is divided into runs, and within each the axis shows the chart's time plus a fixed offset.
const clockRuns = [{from: whole.from, to: whole.to, offset: 0}];
pointsWith(utc).forEach((point, i) => {
  const run = clockRuns.at(-1);
  const offset = utc[point] - start[point];
  if (i === 0) run.offset = offset;
  if (Math.abs(offset - run.offset) < 0.25) return;
  run.to = start[point];
  clockRuns.push({from: start[point], to: whole.to, offset, isStep: Math.abs(offset - run.offset) > 2});
});

function timeTicks(view, leastStep) {
  const day = 86400;
  const steps = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10800, 21600, 43200];
  const step = steps.find((seconds) => seconds >= leastStep) ?? Math.ceil(leastStep / day) * day;
  const ticks = [];
  for (const {from, to, offset} of clockRuns) {
    for (const reading of multiples(step, Math.max(from, view.from) + offset, Math.min(to, view.to) + offset)) {
      const time = reading - offset;
      if (ticks.length && time - ticks.at(-1).time < 0.9 * leastStep) continue;
      const [date, clock] = isLive ? utcTexts(reading) : [];
      ticks.push({time, date, label: clock?.slice(0, step < 1 ? 11 : 8) ?? clockText(time, step < 1 ? 2 : 0)});
    }
  }
  return ticks;
}

function drawTimeAxis({pen, view, x, top, bottom}) {
  let lastDate;
  for (const {time, date, label} of timeTicks(view, (isLive || hasTimecode ? 96 : 76) / (x(1) - x(0)))) {
    pen.line([[x(time), top], [x(time), bottom]], "grid");
    pen.text(label, x(time), bottom + 14, "center");
    if (date !== lastDate) pen.text(`${date} UTC`, Math.min(x(time), pen.width - 52), bottom + 29, "center");
    lastDate = date;
    if (hasTimecode) pen.text(timecodeText(time), x(time), bottom + timeAxisHeight - 12, "center");
  }
  let labelEnd = -Infinity;
  for (const {from} of clockRuns.filter(({from, isStep}) => isStep && from > view.from && from < view.to)) {
    pen.line([[x(from), top], [x(from), bottom + 6]], "ink", 1, [2, 3]);
    if (x(from) < labelEnd) continue;
    pen.text("clock set", x(from) + 4, bottom - 116, "left", "ink");
    labelEnd = x(from) + 64;
  }
}

