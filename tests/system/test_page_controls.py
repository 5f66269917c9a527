"""The HTML page under a real mouse and keyboard, as an operator works through its findings."""

import pytest
from browser import PROGRAM
from command import hdrbrightness
from flat_video import flat_video
from long_log import write_frames, write_log
from schedules import codes_of, logs_of

pytestmark = pytest.mark.skipif(not PROGRAM, reason="there is no Chromium")
READOUT = "texts('output')[0]"


@pytest.fixture
def breaches(page):
    """A long, slight breach, and a short one that is far worse at 0:40.2."""
    levels = [3] * 500 + [5.1] * 1000 + [3] * 500 + [5.5] * 10 + [5.7] + [3] * 989
    write_frames("a.log", ((il, {"picture-change": float(n % 50 == 0)})
                           for n, il in enumerate(levels)))
    return page("report", "a.log", "--limits", "il=5", status=3)


def test_the_worst_finding_is_first_and_its_worst_moment_is_a_link(breaches):
    assert breaches("texts('#breaches li b')") == [
        "il 5.7, over 5 for 0.22 s", "il 5.1, over 5 for 20 s"]
    assert "frame 2010 " in breaches("click('#breaches li .note button')")


def test_keys_go_on_from_a_finding_that_was_clicked(breaches, browser):
    browser.click("#breaches li button")
    browser.press("ArrowRight", "ArrowRight", "ArrowLeft")
    assert "frame 2001 " in breaches(READOUT)
    browser.press(*["ArrowRight"] * 100, "+", "+", "+")
    assert "frame 2101 " in breaches(READOUT)
    assert breaches("sharesOf('marker')")[0] == pytest.approx(0.5, abs=0.02)
    assert breaches("hover(0), hover(1)").startswith("0:00:42.6")  # 10 s, halved three times
    browser.click("#zoom-out")
    browser.press("ArrowLeft")
    assert "frame 2100 " in breaches(READOUT)


def test_the_marker_stays_when_the_mouse_moves(breaches, browser):
    browser.call("Emulation.setDeviceMetricsOverride", width=1200, height=400,
                 deviceScaleFactor=1, mobile=False)
    x, y = browser.click("#shots tbody tr:nth-child(9) button")
    marker = breaches("sharesOf('marker')")
    assert marker and breaches(f"document.elementFromPoint({x}, {y}).id") == "chart"
    browser.move_mouse(x + 1, y)
    assert "frame 400 " in breaches(READOUT)
    browser.move_mouse(x + 100, y)
    assert "frame 400 " not in breaches(READOUT) and breaches("sharesOf('marker')") == marker
    browser.move_mouse(2, 2)
    assert "frame 400 " in breaches(READOUT)
    for scroll in [0, 250]:
        top, bottom = breaches(f"scrollBy(0, {scroll}); const box = all('output')[0]"
                               ".getBoundingClientRect(); [box.top, box.bottom]")
        assert 0 <= top < bottom <= 400


def test_the_level_axis_follows_the_zoom(page):
    write_log("a.log", [-7] * 100 + [10] * 800 + [10.5] * 100)
    value = page("report", "a.log")
    stops = "labels().filter(([text, share]) => share > 1 && /^-?\\d+$/.test(text))" \
        ".map(([text]) => Number(text))"
    assert min(value(stops)) <= -7
    assert value(f"pointer('pointerdown', 0.8), pointer('pointerup', 1), {stops}") == [
        9, 10, 11, 12]


def test_no_line_runs_through_a_limits_label(page):
    write_log("a.log", [5.1] * 100 + [0] * 100)
    value = page("report", "a.log", "--limits", "il=5,til=5.15,jump=4", status=3)
    lines = set(value("pixels('alert').filter(([share]) => share > 0.9).map(([, row]) => row)"))
    labels = [(share, row) for text, share, row in value("labels()")
              if text.startswith(("il ", "til ", "jump "))]
    assert len(labels) == len(lines) == 4
    curves = [pixel for name in ["il", "til", "ilr"] for pixel in value(f"pixels('{name}')")]
    red = value("pixels('alert')")
    for share, row in labels:
        assert curves and not any(0 <= at - share < 0.012 and abs(at_row - row) < 6
                                  for at, at_row in curves)
        for near in range(round(row) - 6, round(row) + 6):  # a line would fill all of a row
            assert sum(0 <= at - share < 0.012 and at_row == near for at, at_row in red) < 12


def test_tables_have_units_and_sort_by_their_numbers(page):
    write_frames("a.log", ((il, {"picture-change": float(n == 0)})
                           for il in [9.002, 9.004, 9.001, 9.003] for n in range(20)))
    value = page("report", "a.log")
    assert value("texts('#shots th')")[2:5] == ["IL (stops)", "Mean (cd/m²)", "MaxCLL (cd/m²)"]
    for column in [4, 5]:
        assert value(f"click('#shots th:nth-child({column}) button'), "
                     "all('#shots tbody button').map(time => Number(time.dataset.time))") == [
            0.4, 1.2, 0, 0.8]


def test_junctions_span_a_spacer_are_marked_and_sort_by_size(page):
    value = page("playlist", *logs_of("4s@100 | 0.24s@0 | 9s@2.4 | 4s@150 | 4s@100"),
                 "--limits", "jump=4", status=3)
    assert value("texts('#junctions tbody tr:first-child td')") == [
        "0:00:04.240", "0.logthen 0.24 s of black", "2.log", "93.1", "-5.3", "0.11", "1.3", "+1.3",
        "flagged"]
    assert value("all('#junctions tbody tr').map(row => row.className)") == ["flagged", "", ""]
    assert "your limit of 4 stops" in value("texts('#junctions p')[0]")
    assert value("texts('#junctions li p')")[-1] == "Raise 2.log by 1.3 stops."
    peaks = value("click('#junctions th:nth-child(5) button'), "
                  "texts('#junctions tbody td:nth-child(5)').map(Number)")
    assert peaks == sorted(peaks, key=abs, reverse=True) and peaks[0] < 0 < peaks[1]
    assert value("all('#items tbody tr').length") == 5


@pytest.mark.parametrize("suffix", ["mp4", "log"])
def test_a_flagged_junction_has_a_picture_on_each_side(page, tmp_path, suffix):
    flat_video("day.mp4", codes_of("1s@5 3s@100 1s@100..0"))
    flat_video("night.mp4", codes_of("1s@300 0.4s@0 2s@1"))
    hdrbrightness("scan", "day.mp4", "night.mp4", "--log", "{}.log")
    (tmp_path / "a.m3u").write_text(f"day.{suffix}\n#EXTVLCOPT:start-time=1\nnight.{suffix}\n")
    value = page("playlist", "a.m3u", scheme="dark")
    before, after = value("""all('#junctions li img').map(image => {
      const context = document.createElement('canvas').getContext('2d');
      context.drawImage(image, 0, 0);
      return context.getImageData(4, 4, 1, 1).data[1];
    })""")
    assert before > 100 and 10 < after < 40
    # An empty cell of the strip has no colour, where a dark one would pass for a picture.
    assert set(value("all('#strip > :empty').map(cell => getComputedStyle(cell).backgroundColor)")
               ) == {"rgba(0, 0, 0, 0)"}
