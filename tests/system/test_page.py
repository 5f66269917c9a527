"""The HTML page, in a browser."""

import datetime
import math
import os
import random
import re
import shutil
from pathlib import Path

import pytest
from browser import PROGRAM
from long_log import times, write_frames, write_log
from media import ffmpeg

pytestmark = pytest.mark.skipif(not PROGRAM, reason="there is no Chromium")


def shares_of_labels(value, pattern):
    return {text: share for text, share, _ in value("labels()") if re.fullmatch(pattern, text)}


def write_shots(path, levels):
    """A shot of 0.4 s for each IL."""
    write_frames(path, ((il, {"picture-change": float(n == 0)})
                        for il in levels for n in range(20)))


def test_hover_zoom_and_jumps(page, film):
    value = page("scan", film)
    middle = value("hover(0.502)")
    assert "frame 125 " in middle and "cd/m²" in middle and "ILR" in middle
    assert "frame 175 " in value(
        "pointer('pointerdown', 0.6), pointer('pointerup', 0.8), hover(0.51)")
    jump = value("click('#jumps button')")
    # The larger of the two, since the darker is sized by the brightest frame of a second.
    assert jump.startswith("0:00:04.000") and "frame 100 " in jump
    assert "frame 25 " in value("click('#zoom-all'), hover(0.102)")


def test_steps_lead_by_their_peaks_and_black_stands_apart(page):
    black = [math.log2(0.005)] * 50
    write_log("a.log", black + [0] * 500 + [4] * 500 + [11] * 500 + black)
    value = page("report", "a.log")
    assert value("all('main > section')[0].id") == "findings"
    assert value("all('#jumps button').map(button => button.dataset.time)") == ["21.000", "11.000"]
    opening, dip = value("texts('#black-jumps li')")
    assert "opening" in opening and "0:00:01.000" in opening
    assert "to black" in dip and "0:00:31.000" in dip
    assert value("document.images.length") == 0
    assert "--source" in value("texts('#over-time .note')[0]")


def test_the_strip_shows_what_is_above_it(page, film):
    value = page("scan", film)
    strip = "all('#strip > *').map(cell => Number(cell.dataset.time))"
    assert [math.floor(time * 1.2) for time in value(strip)] == list(range(12))
    assert set(value("all('img').map(image => image.naturalWidth)")) == {128}
    assert "frame 114 " in value("click('#strip > :nth-child(6) img')")
    value("pointer('pointerdown', 0.3), pointer('pointerup', 0.5)")
    zoomed = [time for time in value(strip) if time is not None and not math.isnan(time)]
    assert 4.0 in zoomed and all(3 <= time <= 5 for time in zoomed)


def test_limits_are_lines_and_breaches_are_shaded(page):
    write_frames("a.log", ((3, {"max-rgb": 2000.0 if 100 <= n < 200 else 50.0})
                           for n in range(500)))
    value = page("report", "a.log", "--limits", "mean-luminance=1..100,ilr=0.9,jump=4,max-rgb=1000",
                 status=3)
    assert value("texts('#breaches li b')") == ["max-rgb 2000, over 1000 for 2 s"]
    shaded = value("sharesOf('breach')")
    assert [shaded[0], shaded[-1]] == pytest.approx([0.2, 0.4], abs=0.003)
    assert "breaches max-rgb" in value("hover(0.3)") and "breaches" not in value("hover(0.5)")

    def row_of(label, after=0):
        return next(row for text, share, row in value("labels()")
                    if text == label and share < 0 and row > after)
    ilr_0, ilr_1 = row_of("0"), row_of("1", after=row_of("ILR"))
    ilr_of_4_stops = 1 / (1 + 2 ** (-4 * 0.57))  # BT.2163, with 2 ** IL for the light
    lines = [row_of("100"), row_of("1")] + [
        ilr_0 + ilr * (ilr_1 - ilr_0) for ilr in [0.9, ilr_of_4_stops, 1 - ilr_of_4_stops]]
    drawn = value("pixels('alert').filter(([share]) => share > 0.9).map(([, row]) => row)")
    assert sorted(set(drawn)) == pytest.approx(lines, abs=1)


def test_the_line_breaks_at_a_gap_and_missing_frames_are_counted(page):
    seconds = [n / 50 for n in [*range(100), *range(103, 200), *range(400, 500)]]
    write_frames("a.log", ((3 if time else 5, times(time)) for time in seconds))  # TIL stays apart
    value = page("report", "a.log")
    assert "1 gap, 4 s in all; 3 missing frames" in value("texts('#gaps h3')[0]")
    assert "0:00:08.000" in value("texts('#gaps li')[0]")
    for line in ["il", "ilr"]:
        shares = value(f"sharesOf('{line}')")
        assert max(share for share in shares if share < 0.7) == pytest.approx(0.4, abs=0.003)
        assert min(share for share in shares if share > 0.5) == pytest.approx(0.8, abs=0.003)
    assert shares_of_labels(value, "×") == {"×": pytest.approx(0.206)}
    assert value("hover(0.6)").startswith("No video for 0:00:04.000")


def test_a_live_log_shows_the_time_of_day_across_a_gap_and_a_step_of_the_clock(page):
    start = datetime.datetime(2026, 3, 1, 23, 59, 40, tzinfo=datetime.timezone.utc).timestamp()
    # The feed is lost from 30 s to 50 s, and at 75 s the clock is set back by an hour and 2 s.
    seconds = [n / 50 for n in [*range(1500), *range(2500, 5000)]]
    write_frames("a.log", ((3, {**times(time), "utc": int(start) * 10 ** 9 + round(
        (time - 3602 * (time >= 75)) * 1e9)}) for time in seconds))
    value = page("report", "a.log")
    ticks = shares_of_labels(value, r"\d\d:\d\d:\d\d")
    assert [ticks[text] for text in ["23:59:50", "00:00:00", "00:00:40", "23:01:10"]
            ] == pytest.approx([0.1, 0.2, 0.6, 0.92])
    assert shares_of_labels(value, "2026-03-02 UTC") == {"2026-03-02 UTC": pytest.approx(0.2)}
    assert value("hover(0.9001)").startswith("2026-03-01 23:01:08.0")


def test_a_long_programme_keeps_its_timecode_and_its_gaps(page):
    def drop_frame(n):
        tens, rest = divmod(n, 17982)
        n += 18 * tens + 2 * max(0, (rest - 2) // 1798)
        return f"10:{n // 1800:02}:{n // 30 % 60:02};{n % 30:02}"

    period = 1001 / 30000
    write_frames("a.log", ((8 * (n > 1799), {
        **times(period * (n + 600 * (n > 50_000))), "duration": round(period * 1e9),
        "timecode": drop_frame(n)}) for n in range(70_000)))
    value = page("report", "a.log")
    assert "(10:01:00;02)" in value("texts('#jumps button')[0]")
    assert "(10:01:00;02)" in value("click('#jumps button')")
    ticks = shares_of_labels(value, r"0:0\d:\d\d").keys()
    assert len(ticks) > 5
    assert list(shares_of_labels(value, r".*;\d\d")) == [
        drop_frame(math.floor((int(tick[2:4]) * 60 + int(tick[5:])) / period + 0.03))
        for tick in ticks]
    assert "frame 50001 " in value("click('#gaps button')")


def test_shots_sort_by_any_column(page):
    levels = [3, -2, 10, 9.5, -1]
    write_shots("a.log", levels)
    value = page("report", "a.log")
    column = "texts('#shots tbody td:nth-child(4)').map(Number)"
    assert value(column) == levels
    assert value(f"click('#shots th:nth-child(4) button'), {column}") == sorted(levels)[::-1]
    assert value(f"click('#shots th:nth-child(4) button'), {column}") == sorted(levels)
    assert value(f"click('#shots th:nth-child(2) button'), {column}") == levels


def test_a_playlist_leads_with_its_junctions_and_names_its_items(page):
    names = ["night.log", "<!--<script>advert.log", "night.log"]
    write_log(names[0], [0] * 200)
    write_log(names[1], [8] * 100)
    value = page("playlist", *names)
    assert value("all('main > section')[0].id") == "junctions"
    assert value("texts('#junctions tbody tr:first-child td')")[:4] == [
        "0:00:04.000", *names[:2], "1"]
    drawn = [(text, share) for text, share, _ in value("labels()") if text in names]
    assert drawn == [(name, pytest.approx(share, abs=0.01))
                     for name, share in zip(names, [0, 0.4, 0.6])]
    assert names[1] in value("hover(0.5)") and names[1] in value("texts('#jumps')[0]")


def test_users_text_stays_text(page, film):
    name = "<img src=x onerror=alert(1)>{{script}}&amp;.mp4"
    shutil.copy(film, name)
    assert page("scan", name)("[texts('h1'), all('img[src=x]').length]") == [[name], 0]


@pytest.mark.parametrize("width", [400, 770])
def test_nothing_is_cut_off_on_a_narrow_screen(page, film, width):
    name = "a_long_name_without_a_space" * 4
    shutil.copy(film, name)
    for command in [["scan", name], ["playlist", name, name]]:
        value = page(*command, "--limits", "mean-luminance=1..100", status=3, width=width,
                     scheme="dark")
        assert value("all('tbody td').length") > 10 and value("sharesOf('il').length") > 200
        assert value("""all('section *').filter(element => element.getBoundingClientRect().right >
            element.closest('section').getBoundingClientRect().right).length""") == 0
        assert value("document.documentElement.scrollWidth") == width


def test_folded_lists_open_and_print_in_full(page, browser):
    def sheets():
        return len(re.findall(rb"/Type\s*/Page\b", browser.pdf()))

    write_shots("a.log", [0, 9] * 100)
    value = page("report", "a.log", scheme="dark")
    shown = "all('#shots tbody tr').filter(row => row.offsetHeight).length"
    folded_sheets = sheets()
    assert value(shown) == 20
    assert value(f"all('.more').forEach(button => button.click()), {shown}") == 200
    assert folded_sheets == sheets() > 5


def test_three_hours_are_small_and_show_a_one_frame_spike(page):
    frames = 3 * 3600 * 50
    write_log("a.log", (13 if n == 405_001 else (n * 7919 % 997) / 200 for n in range(frames)))
    share, row = page("report", "a.log")("pixels('il')[0]")
    assert os.path.getsize("a.html") < 5_000_000
    assert share == pytest.approx(0.75, abs=0.003) and row < 60


def test_the_fullest_page_stays_under_ten_megabytes_and_says_what_it_leaves_out(page):
    """The most points that a chart has, too many of each event, and pictures of pure noise."""
    frames = 65_536
    chance = random.Random(1)
    Path("noise.rgb").write_bytes(chance.randbytes(128 * 72 * 3))
    ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s", "128x72", "-r", 50, "-stream_loop", 15,
           "-i", "noise.rgb", "-c:v", "libx264", "-pix_fmt", "yuv420p", "-bf", 0, "noise.mp4")
    ffmpeg("-stream_loop", frames // 16, "-i", "noise.mp4", "-c", "copy", "long.mp4")
    write_frames("a.log", ((chance.uniform(10.5, 12) if n % 20 == 7 else chance.uniform(-6, 4), {
        **times(n / 50 + n // 100 * 2), "stream-time": n * 20_000_000,
        "picture-change": float(n % 20 == 0),
        "timecode": ":".join(f"{chance.randrange(24):02}" for _ in range(4))})
        for n in range(frames)))
    value = page("report", "a.log", "--source", "long.mp4", "--limits", "il=10", status=3)
    assert 9_000_000 < os.path.getsize("a.html") < 10_000_000
    rows = {"breaches li": 500, "jumps li": 500, "gaps li": 500, "shots tbody tr": 3000}
    for selector, count in rows.items():
        assert value(f"all('#{selector}').length") == count
        assert f"These are the {count} " in value(f"texts('#{selector.split()[0]}')[0]")
    lacking = value("all('#shots tbody tr').filter(row => !row.querySelector('img')).length")
    assert f"left out for {lacking} of these 3000" in value("texts('#shots .note').join()")
    assert value("[all('#strip img'), all('#jumps li:first-child img')].map(list => list.length)"
                 ) == [12, 2]


def test_a_log_without_frames_still_makes_a_page(page):
    write_log("a.log", [])
    assert "0 frames" in page("report", "a.log")("hover(0.5), document.body.innerText")
