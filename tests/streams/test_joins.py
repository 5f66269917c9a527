"""An advert inside a programme, in each form in which it is stitched in."""

import itertools
import shutil
import time
from pathlib import Path

import pytest
from command import hdrbrightness, load, log_lines
from media import ffmpeg
from monitoring import Monitor
from origin import in_turn, origin
from splices import FRAME_TICKS, first_pts, insert, mark, segmentation, signal
from stitching import (DISCONTINUITY, FRAME_NS, HEVC, LEVELS, SDR, Scan, cut, grey, hls, mpd,
                       period, segments, stitched, window, written)

BREAK = ["break-start", "break-end"]
# The advert, the segments' suffix, the tags at each join, and the cues.
HLS = {
    "new_map": ("advert_hevc", ".m4s", [], [], ["discontinuity"] * 2),
    "new_map_and_codec": ("advert_avc", ".m4s", ["#EXT-X-CUE-OUT:2.0"], ["#EXT-X-CUE-IN"], BREAK),
    "new_pid_and_codec": ("advert_avc", ".ts", ["#EXT-X-CUE-OUT:DURATION=2"], ["#EXT-X-CUE-IN"],
                          BREAK),
    "new_clock": ("advert_pq", ".ts", [], [], ["discontinuity"] * 2),
    "no_extensions": ("advert_pq", "", [], [], ["discontinuity"] * 2),
}
FORMS = [*HLS, "periods", "joined.ffconcat", "joined.mp4", "joined.mkv", "insert", "signal"]


def concatenated(advert, path):
    written("joined.ffconcat", "ffconcat version 1.0\n" + "".join(
        f"file {item}.mp4\n" for item in ["programme", advert, "programme"]))
    if path != "joined.ffconcat":
        ffmpeg("-i", "joined.ffconcat", "-c", "copy", path)
    return path


def hls_entries(form):
    for path in Path().glob("*.ts"):
        shutil.copy(path, path.stem)
    return stitched(*HLS[form][:4])


def make(form):
    """The source, its advert, and its cues."""
    if form in HLS:
        return written("a.m3u8", hls(hls_entries(form))), HLS[form][0], HLS[form][4]
    if form == "periods":
        text = mpd(period("one", "programme"), period("advert", "advert_avc"),
                   period("two", "programme"))
        return written("a.mpd", text), "advert_avc", ["period"] * 2
    if form.startswith("joined"):
        return concatenated("advert_hevc", form), "advert_hevc", []
    out = first_pts(concatenated("advert_pq", "unbroken.ts")) + 50 * FRAME_TICKS
    sections = [insert(77, out, ticks=50 * FRAME_TICKS)] if form == "insert" else [
        signal(out, segmentation(77, 0x30), adjustment=900000),
        signal(out + 50 * FRAME_TICKS, segmentation(77, 0x31), adjustment=900000)]
    marked = mark("unbroken.ts", "a.ts", {0: sections, 10: sections}, registered=form == "signal")
    return marked, "advert_pq", BREAK


def assert_joined(scan, advert, cues):
    scan.assert_shows("programme", advert, "programme")
    assert scan.cues == dict(zip([50, 100], cues))


@pytest.mark.parametrize("form", FORMS)
def test_from_files_and_from_a_server(form):
    source, advert, cues = make(form)
    assert_joined(Scan(source), advert, cues)
    with origin() as server:
        assert_joined(Scan(f"{server.url}/{source}"), advert, cues)


@pytest.mark.parametrize("form", HLS)
def test_a_live_window_slides_through_the_advert(form):
    entries = hls_entries(form)
    # The reader reloads by the last duration, so a short one makes the test quick.
    entries = [entry.replace("#EXTINF:1.0", "#EXTINF:0.1") for entry in entries]
    with origin({"a.m3u8": in_turn(*(window(entries, first) for first in range(4)))}) as server:
        assert_joined(Scan(f"{server.url}/a.m3u8"), HLS[form][0], HLS[form][4])
        assert server.requests.count("a.m3u8") == 4


def test_a_live_mpd_slides_through_the_advert():
    def listing(first):
        periods = []
        for index, item in enumerate(["programme", "advert_avc", "programme"]):
            if own := [n - 2 * index for n in range(first, first + 3) if n // 2 == index]:
                periods.append(period(index, item, f'start="PT{2 * index}S"',
                                      f'startNumber="{own[0]}"',
                                      f'<S t="{25 * own[0]}" d="25" r="{len(own) - 1}"/>'))
        return mpd(*periods, attributes='type="static"' if first == 3 else (
            'type="dynamic" minimumUpdatePeriod="PT1S" '
            'availabilityStartTime="2026-01-05T20:00:00Z"'))

    with origin({"a.mpd": in_turn(*map(listing, range(4)))}) as server:
        assert_joined(Scan(f"{server.url}/a.mpd"), "advert_avc", ["period"] * 2)


@pytest.mark.parametrize("form", ["new_pid_and_codec", "periods", "insert"])
def test_junctions_are_those_of_a_playlist_of_the_items(form):
    source, advert, cues = make(form)
    hdrbrightness("playlist", "programme.mp4", f"{advert}.mp4", "programme.mp4", "--json", "p.json")
    wanted, found = load("p.json")["junctions"], Scan(source).report["junctions"]
    assert [junction["cue"] for junction in found] == cues and len(wanted) == 2
    for ours, theirs in zip(found, wanted):
        figures = {name: value for name, value in theirs.items() if not isinstance(value, str)}
        assert len(figures) > 5
        assert {name: ours[name] for name in figures} == pytest.approx(figures, abs=1e-6)


@pytest.mark.parametrize("form", ["new_pid_and_codec", "periods", "insert"])
@pytest.mark.parametrize("parts", [3, 4])  # which begin on the cues, and between them
def test_parts_have_the_same_frames_and_cues(form, parts):
    source, advert, cues = make(form)
    logs = [f"{part}.log" for part in range(1, parts + 1)]
    for part, log in enumerate(logs, 1):
        hdrbrightness("scan", source, "--part", f"{part}/{parts}", "--log", log)
    frames = [line for log in logs for line in log_lines(log) if "il" in line]
    assert [frame["stream-time"] for frame in frames] == [n * FRAME_NS for n in range(150)]
    assert {n: frame["cue"] for n, frame in enumerate(frames) if "cue" in frame} == {
        50: cues[0], 100: cues[1]}
    hdrbrightness("report", *logs, "--json", "a.json")
    assert load("a.json")["junctions"] == Scan(source).report["junctions"]


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_an_advert_at_another_frame_rate(suffix):
    cut(grey("fast.mp4", [860] * 25, SDR, HEVC, rate=50), "fast")
    entries = segments("programme") + segments("fast", suffix, [0], [DISCONTINUITY])
    scan = Scan(written("a.m3u8", hls(entries + segments("programme", before=[DISCONTINUITY]))))
    assert scan.slots == [*range(50), *(50 + n / 2 for n in range(25)),
                          *(62.5 + n for n in range(50))]
    assert scan.warnings == [] and list(scan.cues) == [50, 75]


def test_the_monitor_dates_frames_rightly_across_an_advert():
    entries = segments("count", numbers=range(4)) + stitched("advert_avc", ".ts")[2:]
    entries += segments("programme", before=[DISCONTINUITY]) * 60
    aired = {}  # the clock starts at the first request, which finds three segments

    def live(_):
        return window(entries, int(time.time() - aired.setdefault("start", time.time())))

    with origin({"a.m3u8": live}) as server, Monitor(
            f"{server.url}/a.m3u8", "--log", "a.log", "--listen", 0) as monitor:
        monitor.wait_for_frames(110)
        monitor.stop()
    frames = [line for line in log_lines("a.log") if "il" in line]
    steps_ns = [b["running-time"] - a["running-time"] for a, b in itertools.pairwise(frames)]
    assert steps_ns == pytest.approx([FRAME_NS] * len(steps_ns), abs=1_100_000)
    assert monitor.said(r"  (feed \w+|gap|warning)") == ["feed up"]
    advert = [frame for frame in frames if abs(frame["il"] - LEVELS["advert_avc"][1]) < 0.002]
    assert len(advert) == 50
    # Its first segment is the fifth, which aired in the second before it was listed.
    assert advert[0]["utc"] / 1e9 - aired["start"] == pytest.approx(1.5, abs=1.5)
