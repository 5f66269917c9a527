"""Pictures that are shown for longer than a frame."""

from pathlib import Path

import numpy as np
import pytest
from command import hdrbrightness, load, rows
from flat_video import flat_video, luma_video
from long_log import times, write_frames
from media import ffmpeg

AVC = ["-c:v", "libx264", "-preset", "ultrafast", "-qp", 4, "-bf", 0]


def findings_of(source):
    """Without the numbers of frames, which a still changes."""
    hdrbrightness(*source, "--limits", "jump=3,ilr=0.7", "--json", "a.json", status=3)
    report = load("a.json")
    del report["summary"]["frames"]
    return [report["summary"],
            *({name: event[name] for name in names} for kind, names in {
                "jumps": ["stream-time", "kind", "peak-stops", "jump-duration"],
                "breaches": ["stream-time", "field", "worst", "breach-duration"],
                "shots": ["stream-time", "duration", "il"]}.items() for event in report[kind])]


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv", "a.mov"])
@pytest.mark.parametrize("shots", [
    [(600, 100, True), (228, 25, False)],
    [(228, 30, False), (600, 75, True), (300, 50, True), (700, 8, True), (228, 30, False)]],
    ids=["slate", "slides"])
def test_a_still_counts_as_its_picture_at_25_hz(name, shots):
    codes = [code for code, frames, _ in shots for _ in range(frames)]
    flat_video("steady.mp4", codes, *AVC)
    starts = np.cumsum([0] + [frames for _, frames, _ in shots])
    kept = "+".join(f"between(n\\,{start}\\,{start if is_still else start + frames - 1})"
                    for start, (_, frames, is_still) in zip(starts, shots))
    flat_video("still.mp4", codes, "-vf", f"select={kept}", "-fps_mode", "passthrough", *AVC)
    ffmpeg("-i", "still.mp4", "-c", "copy", name)
    assert findings_of(["scan", name]) == [
        pytest.approx(each, rel=1e-4, abs=1e-4) for each in findings_of(["scan", "steady.mp4"])]


def test_a_still_of_a_day_takes_no_time_and_leaves_til_where_it_would_be():
    day = 86_400
    write_frames("a.log", [(0, {**times(0), "duration": 40_000_000}),
                           (8, {**times(0.04), "duration": day * 10 ** 9}),
                           (8, {**times(day + 0.04), "duration": 40_000_000})])
    hdrbrightness("report", "a.log", "--rise-tau", "1e6", "--csv", "a.csv", "--json", "a.json")
    share = 1 / (1e6 * 25 / 24 + 1)
    assert [float(row["til"]) for row in rows("a.csv")] == pytest.approx(
        [0, 8 * share, 8 * (1 - (1 - share) ** (25 * day + 1))])
    assert load("a.json")["summary"]["duration"] == pytest.approx((day + 0.08) * 1e9)


def test_in_and_out_points_may_fall_within_a_still():
    write_frames("a.log", [(5, {**times(0), "duration": 10 ** 10}), (5, times(10))])
    Path("a.m3u").write_text("#EXTVLCOPT:start-time=2\n#EXTVLCOPT:stop-time=5\na.log\n" * 2)
    hdrbrightness("playlist", "a.m3u", "--json", "a.json")
    assert load("a.json")["summary"]["duration"] == 6e9
    assert load("a.json")["junctions"][0]["stream-time"] == 3e9


@pytest.mark.parametrize("cadence", [[2], [3], [4], [5], [3, 2], [3, 3, 4], [5, 5, 5, 4]], ids=str)
def test_repeated_frames_make_no_cuts_and_hide_none(cadence):
    x, y = np.meshgrid(np.arange(160), np.arange(90))
    pan = [400 + 200 * np.sin((x + 9 * n) / 11.5) * np.sin(y / 8.5) for n in range(16)]
    pictures = [pan[0]] * 4 + pan + [picture.T.reshape(90, 160) / 8 + 90 for picture in pan[:1] * 8]
    counts = [cadence[n % len(cadence)] for n in range(len(pictures))]
    luma_video("a.mp4", [picture for picture, count in zip(pictures, counts) for _ in range(count)],
               *AVC, "-g", 25)
    hdrbrightness("scan", "a.mp4", "--json", "a.json")
    assert [shot["frame"] for shot in load("a.json")["shots"]] == [0, sum(counts[:20])]
