// The share of the time at each level.

function drawDistribution() {
  const pen = new Pen(byId("distribution"));
  const [left, right, top, bottom] = [margin.left, pen.width - 20, 26, pen.height - 40];
  const total = data.levels.reduce((sum, {seconds}) => sum + seconds, 0);
  const shares = data.levels.map(({stops, seconds}) => [stops, 100 * seconds / total]);
  const most = Math.max(1, ...shares.map(([, share]) => share));
  const levels = levelRange(whole);
  const x = scale(levels.low, levels.high, left, right);
  const y = scale(0, most, bottom, top);

  pen.text("of the time", 0, 8, "left");
  for (const share of multiples([0.5, 1, 2, 5, 10, 25].find((step) => most / step <= 5), 0, most)) {
    pen.line([[left, y(share)], [right, y(share)]], "grid");
    pen.text(`${share}%`, left - 8, y(share), "right");
  }
  for (const stops of nitsTicks(levels, x(1) - x(0), 44)) {
    pen.line([[x(stops), bottom], [x(stops), bottom + 4]], "faint");
    pen.text(nitsText(stops), x(stops), bottom + 14, "center");
  }
  pen.text("cd/m²", (left + right) / 2, bottom + 32, "center");
  for (const [stops, share] of shares) {
    const height = Math.max(1, bottom - y(share));
    pen.use("il").fillRect(x(stops), bottom - height, Math.max(1, x(data.levelStep) - x(0) - 1), height);
  }
}

