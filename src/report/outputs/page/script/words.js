// Times and readings in words.

const nitsText = (stops) => String(Number((2 ** stops).toPrecision(3)));
const twoDigits = (number) => String(number).padStart(2, "0");

function clockText(seconds, decimals) {
  const rounded = Number(seconds.toFixed(decimals));
  const rest = (rounded % 60).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  return `${Math.floor(rounded / 3600)}:${twoDigits(Math.floor(rounded / 60) % 60)}:${rest}`;
}

// The date, and the time of day to the millisecond.
const utcTexts = (seconds) => new Date(Math.round(seconds * 1000)).toISOString().slice(0, -1).split("T");

// The timecode of the frame at this time, counted on from its point's first frame. It may be empty.
function timecodeText(time) {
  const point = pointAt(time + 0.0005);
  const number = timecode[point];
  if (!number || time + 0.0005 >= endOf(point)) return "";
  const digits = (unit, count) => Math.floor(number / unit) % count;
  const dropFrame = digits(1, 10) === 2;
  const rate = frameCount[point] / (endOf(point) - start[point]);
  const timebase = Math.round(rate);
  let seconds = (digits(1e8, 100) * 60 + digits(1e6, 100)) * 60 + digits(1e4, 100);
  let frames = digits(10, 1000);
  for (let left = Math.min((time + 0.001 - start[point]) * rate, frameCount[point] - 1); left >= 1; left--) {
    if (++frames < timebase) continue;
    seconds++;
    frames = dropFrame && seconds % 60 === 0 && seconds % 600 !== 0 ? Math.round(timebase / 15) : 0;
  }
  return `${clockText(seconds % 86400, 0).padStart(8, "0")}${dropFrame ? ";" : ":"}${twoDigits(frames)}`;
}

function placeText(point) {
  const time = utc[point] ? `${utcTexts(utc[point]).join(" ")} UTC` : clockText(start[point], 3);
  return timecode[point] ? `${time} (${timecodeText(start[point])})` : time;
}

function readoutText(point) {
  const span = (low, high, text) => text(low) === text(high) ? text(low) : `${text(low)} to ${text(high)}`;
  const fixed = (value) => value.toFixed(2);
  const isHere = ({from, to}) => from < endOf(point) - 0.0015 && to > start[point] + 0.0015;
  const first = firstFrame[point];
  return [
    placeText(point),
    ...items.filter(isHere).map(({name}) => name),
    `frame ${span(first, first + frameCount[point] - 1, String)}`,
    `IL ${span(ilMin[point], ilMax[point], fixed)} (${span(ilMin[point], ilMax[point], nitsText)} cd/m²)`,
    `TIL ${fixed(til[point])} (${nitsText(til[point])} cd/m²)`,
    `ILR ${span(ilrMin[point], ilrMax[point], fixed)}`,
    ...new Set(breaches.filter(isHere).map(({field}) => `breaches ${field}`)),
    ...missing[point] ? [`${missing[point]} missing`] : [],
  ].join("  ·  ");
}

function gapText(pointAfter) {
  return `No video for ${clockText(gapBefore[pointAfter], 3)}, until ${placeText(pointAfter)}`;
}

