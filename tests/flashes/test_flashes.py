"""The pre-check for flashing, as a user meets it. These videos flash: do not play them."""

import csv
import os
import re
from pathlib import Path

import numpy as np
import pytest
from command import hdrbrightness, load, refusal, rows
from flat_video import HLG, PQ, SDR, flat_video, luma_video
from media import ffmpeg
from pipelines import Gst, messages_until_eos, play, playing

LIMITS = ["--limits", "flash-area=25,red-flash-area=25"]
FFV1 = ["-c:v", "ffv1", "-g", 1]
DARK, BRIGHT = 200, 600


def strobe(frames, frames_per_change=3):
    return [BRIGHT if frame // frames_per_change % 2 == 0 else DARK for frame in range(frames)]


def breaches(video, *options, status=3):
    hdrbrightness("scan", video, *LIMITS, "--json", "a.json", *options, status=status)
    return load("a.json")["breaches"]


def flash_areas(video, *options):
    hdrbrightness("scan", video, "--metrics", "flashes", "--csv", "a.csv", *options)
    return [float(row["flash-area"]) for row in rows("a.csv")]


@pytest.fixture(scope="module")
def flashing(tmp_path_factory):
    """Three eighths of the picture change ten times, every third frame from frame 25."""
    pictures = [np.full((32, 64), DARK) for _ in range(100)]
    for picture, code in zip(pictures[25:], strobe(30)):
        picture[:, :24] = code
    return luma_video(tmp_path_factory.mktemp("flashes") / "flashing.mkv", pictures, *FFV1)


def test_a_finding_is_worded_for_people(flashing):
    done = hdrbrightness("scan", flashing, *LIMITS, "--json", "a.json", "--edl", "a.edl",
                         "--html", "a.html", "--log", "a.log", status=3)
    # From the seventh change until 50 ms and a third of a second after the tenth.
    [breach] = load("a.json")["breaches"]
    assert (breach["field"], breach["frame"], breach["worst"]) == ("flash-area", 43, 37.5)
    summary = load("a.json")["summary"]
    assert (summary["flash-area-max"], summary["flash-area-max-time"]) == (37.5, 1_720_000_000)
    assert summary["red-flash-area-max"] == 0
    for text in [done.stdout, Path("a.edl").read_text(), Path("a.html").read_text()]:
        assert "flashing over 38% of the screen for 0.76 s" in text
    hdrbrightness("report", "a.log", *LIMITS, "--json", "b.json", status=3)
    assert load("b.json")["breaches"] == [breach]


def test_flashing_is_listed_before_any_other_breach(flashing):
    """Each of the five flashes goes about 8 stops over max-rgb, and their area 0.6 stop over 25."""
    text = hdrbrightness("scan", flashing, *LIMITS, "--limits", "max-rgb=1.5", status=3).stdout
    assert 0 < text.find("flashing over") < text.find("over 1.5")


def test_no_output_calls_a_programme_safe():
    video = flat_video("a.mkv", [DARK] * 30, *FFV1)
    text = hdrbrightness("scan", video, *LIMITS, "--html", "a.html").stdout
    for words in [" ".join(text.split()), Path("a.html").read_text()]:
        assert "pre-check" in words and "approved test" in words
        assert not re.search(r"\bsafe\b|complian|complies", words)


def test_the_preview_comes_with_a_warning(flashing):
    done = hdrbrightness("scan", flashing, *LIMITS, "--preview", "a.mp4", "--quiet", status=3)
    assert re.search("a.mp4: warning: .*seizures", done.stderr)
    assert "seizures" not in hdrbrightness("scan", flashing, *LIMITS, status=3).stderr
    steady = flat_video("b.mkv", [DARK] * 10, *FFV1)
    assert "seizures" not in hdrbrightness("scan", steady, *LIMITS, "--preview", "b.mp4").stderr


@pytest.mark.parametrize("tags", [PQ, HLG, SDR], ids=["pq", "hlg", "sdr"])
def test_each_transfer(tags):
    assert max(flash_areas(flat_video("a.mkv", strobe(25), *FFV1, tags=tags))) == 100


@pytest.mark.parametrize("rate, frames_per_change, area", [
    (24, 4, 0), (25, 4, 100), (30, 5, 0), ("30000/1001", 5, 0), ("60000/1001", 9, 100),
    (60, 10, 0), (120, 19, 100)])
def test_three_flashes_a_second_with_times_that_are_rounded(rate, frames_per_change, area):
    video = flat_video("a.mkv", strobe(20 * frames_per_change, frames_per_change), *FFV1, rate=rate)
    assert max(flash_areas(video)) == area


def test_a_rate_that_the_user_gives_is_the_one_that_counts():
    video = flat_video("a.mkv", strobe(60, 5), *FFV1)
    assert max(flash_areas(video)) == 0
    assert max(flash_areas(video, "--frame-rate", "50")) == 100


def test_pictures_that_are_held_do_not_flash():
    flat_video("a.mkv", strobe(100, 10), *FFV1)
    ffmpeg("-i", "a.mkv", "-vf", r"select=not(mod(n\,10))", "-vsync", "vfr", *FFV1, "held.mkv")
    assert flash_areas("held.mkv") == [0] * 10


def test_fields_that_differ():
    combed = np.full((32, 64), DARK)
    combed[::2] = BRIGHT
    assert max(flash_areas(luma_video("frames.mkv", [combed] * 8, *FFV1))) == 0
    luma_video("fields.mkv", [combed] * 8, "-vf", "setfield=tff", "-field_order", "tt", *FFV1)
    assert flash_areas("fields.mkv") == [0, 0, 0, 100, 100, 100, 100, 100]
    frames = play("hdrvideosrc location=fields.mkv ! hdrbrightness metrics=flashes ! fakesink")
    assert [frame["flash-area"] for frame in frames["hdrbrightness"]] == flash_areas("fields.mkv")


def test_it_starts_afresh_after_a_gap():
    flat_video("a.mkv", strobe(30, 1), *FFV1)
    ffmpeg("-i", "a.mkv", "-vf", r"setpts=PTS+1.2*gte(N\,15)/TB", "-c:v", "libx264", "-preset",
           "ultrafast", "-vsync", "passthrough", *PQ, "a.ts")
    assert flash_areas("a.ts") == ([0] * 7 + [100] * 8) * 2


def test_the_element_starts_afresh_after_a_seek():
    flat_video("a.mkv", strobe(20, 1), *FFV1)
    with playing("hdrvideosrc location=a.mkv ! hdrbrightness limits=flash-area=25 ! fakesink"
                 ) as pipeline:
        first = messages_until_eos(pipeline)
        assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, 0)
        second = messages_until_eos(pipeline)
    for messages in [first, second]:
        assert [frame["flash-area"] for frame in messages["hdrbrightness"]] == [0] * 7 + [100] * 13
        assert [breach["state"] for breach in messages["hdrbrightness-limit"]] == ["begin", "end"]


@pytest.mark.parametrize("option", [["--row-step", "2"], ["--method", "luma"]])
@pytest.mark.parametrize("switch", [LIMITS, ["--metrics", "flashes"]], ids=["limit", "metric"])
def test_it_needs_every_pixels_colour(flashing, switch, option):
    assert option[0][2:] in refusal("scan", flashing, *switch, *option, status=2)


def test_parts_give_the_breaches_of_the_whole():
    # The parts meet at frames 200 and 400. The cut at frame 10 goes the same way as the first
    # change of the flashing, and no part but the first sees it.
    codes = [64] * 10 + [480] * 180 + [code + 280 for code in strobe(30)] + [480] * 150
    codes += strobe(60, 2) + [DARK] * 170
    video = flat_video("a.mkv", codes, *FFV1)
    whole = breaches(video, "--csv", "whole.csv")
    assert [breach["frame"] for breach in whole] == [208, 382]
    for part in "123":
        hdrbrightness("scan", video, "--metrics", "flashes", "--part", f"{part}/3", "--log", part)
    hdrbrightness("report", *"123", *LIMITS, "--json", "b.json", "--csv", "b.csv", status=3)
    assert load("b.json")["breaches"] == whole
    assert rows("b.csv") == rows("whole.csv")


def test_cuts_at_two_a_second_do_not_flash():
    random = np.random.default_rng(1)
    shots = [random.integers(-40, 40, (32, 64)) + code for code in strobe(10, 1)]
    video = luma_video("a.mkv", [shot for shot in shots for _ in range(12)], *FFV1, rate=24)
    assert breaches(video, status=0) == []


@pytest.mark.parametrize("stripe_px, step_px", [(2, 1), (5, 3), (10, 7), (24, 13), (60, 29)])
def test_a_fast_pan_over_stripes_does_not_flash(stripe_px, step_px):
    columns = np.tile(np.arange(480), (8, 1))
    pictures = [np.where((columns + step_px * frame) // stripe_px % 2, BRIGHT, DARK)
                for frame in range(50)]
    assert breaches(luma_video("a.mkv", pictures, *FFV1), status=0) == []


def test_no_real_clip_flashes(clips):
    videos = [path for path in clips.iterdir() if path.is_file() and path.suffix != ".md"]
    assert len(videos) > 10
    hdrbrightness("scan", *videos, *LIMITS)


@pytest.mark.parametrize("name", [
    "pq_hevc_cup_cut.mp4", "pq_av1_portrait.mp4", "pq_av1_mdcv_clli.mp4", "hlg_h264_8bit.ts",
    "hlg_dv84_iphone_rot.mp4", "sdr_709_rot.mp4", "sdr_untagged_422_10.mp4"])
def test_a_strobe_over_a_real_clip_is_found(clips, name):
    """Five flashes a second add two fifths of the signal's range to the moving picture."""
    ffmpeg("-i", clips / name, "-an", "-t", 1.2, "-vf",
           r"scale=480:270,format=yuv420p10le,lutyuv=y=val+350:enable=lt(mod(t\,0.2)\,0.1)",
           "-c:v", "ffv1", "a.mkv")
    assert "flash-area" in [breach["field"] for breach in breaches("a.mkv")]


def test_the_public_cases_get_their_labels():
    if not os.environ.get("HDRBRIGHTNESS_FLASHES"):
        pytest.skip("HDRBRIGHTNESS_FLASHES does not name a folder of test videos")
    folder = Path(os.environ["HDRBRIGHTNESS_FLASHES"])
    with open(folder / "expected.tsv", newline="") as file:
        labels = {row["file"]: row["designed-to"] for row in csv.DictReader(file, delimiter="\t")}
    hdrbrightness("scan", *(folder / name for name in labels), *LIMITS, "--json", "{}.json",
                  status=3)
    assert {name: "fail" if load(f"{Path(name).stem}.json")["breaches"] else "pass"
            for name in labels} == labels
