"""The HTML report, in a browser."""

import html
import json
import os
import re
import shutil
from pathlib import Path

import pytest
from command import hdrbrightness, run
from long_log import write_log

BROWSER = shutil.which("chromium") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(not BROWSER, reason="there is no Chromium")

PROBE = """
const canvas = document.getElementById("chart");
const box = canvas.getBoundingClientRect();
const pointer = (type, share) => canvas.dispatchEvent(new PointerEvent(
  type, {bubbles: true, clientX: box.left + 52 + share * (box.width - 92)}));
const hover = (share) => (pointer("pointermove", share), document.querySelector("output").value);
function highestIlPixel() {
  const {data, width} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] < 40 && data[i + 2] > 170 && data[i + 3] > 100) {
      return [(i / 4 % width - 52) / (width - 92), Math.floor(i / 4 / width)];
    }
  }
}
"""


def in_browser(page, expression):
    """The expression's value on the page."""
    Path("probed.html").write_text(
        Path(page).read_text(encoding="utf-8") + f"<script>{{{PROBE}"
        f"document.body.dataset.result = JSON.stringify({expression});}}</script>",
        encoding="utf-8")
    done = run(BROWSER, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
               "--disable-background-networking", "--disable-component-update", "--disable-sync",
               *(["--no-sandbox"] if os.geteuid() == 0 else []), "--enable-logging=stderr",
               f"--user-data-dir={Path('profile').resolve()}", "--window-size=1200,900",
               "--dump-dom", Path("probed.html").resolve().as_uri())
    assert "CONSOLE" not in done.stderr, done.stderr
    return json.loads(html.unescape(re.search('data-result="([^"]*)"', done.stdout)[1]))


def test_hover_zoom_and_jumps(film):
    hdrbrightness("scan", film, "--html", "a.html")
    middle, zoomed, jump, whole, loaded = in_browser("a.html", """[
        hover(0.502),
        (pointer("pointerdown", 0.6), pointer("pointerup", 0.8), hover(0.51)),
        (document.querySelector("#jumps button").click(), document.querySelector("output").value),
        (document.getElementById("zoom-all").click(), hover(0.102)),
        performance.getEntriesByType("resource").length]""")
    assert "frame 125 " in middle and "cd/m²" in middle and "ILR" in middle
    assert "frame 175 " in zoomed
    assert jump.startswith("0:00:04.000") and "frame 100 " in jump
    assert "frame 25 " in whole
    assert loaded == 0


def test_a_name_stays_text(film):
    name = "<img src=x onerror=alert(1)>{{script}}&amp;.mp4"
    shutil.copy(film, name)
    hdrbrightness("scan", name, "--html", "a.html")
    assert in_browser("a.html", "[document.querySelector('h1').textContent, document.images.length]"
                      ) == [name, 0]


def test_three_hours_are_small_and_show_a_one_frame_spike():
    frames = 3 * 3600 * 50
    write_log("a.log", (13 if n == 405_001 else (n * 7919 % 997) / 200 for n in range(frames)))
    hdrbrightness("report", "a.log", "--html", "a.html")
    assert os.path.getsize("a.html") < 5_000_000
    share, row = in_browser("a.html", "highestIlPixel()")
    assert share == pytest.approx(0.75, abs=0.003) and row < 60


def test_a_log_without_frames_still_makes_a_page():
    write_log("a.log", [])
    hdrbrightness("report", "a.log", "--html", "a.html")
    assert "0 frames" in in_browser("a.html", "(hover(0.5), document.body.innerText)")
