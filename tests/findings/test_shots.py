"""Shots, their bars, and scene statistics."""

import math
from pathlib import Path

import model
import numpy as np
import pytest
from command import ROOT, hdrbrightness, load, log_lines, refusal, rows
from flat_video import HLG, flat_video, luma_video


def letterboxed(code=573, subtitle=None):
    picture = np.full((180, 320), 64)
    picture[24:156] = code
    if subtitle:
        picture[160:176, 40:280] = subtitle
    return picture


def test_each_shot_has_its_own_bars():
    luma_video("a.mp4", [letterboxed()] * 8 + [np.full((180, 320), 400)] * 4)
    hdrbrightness("scan", "a.mp4", "--json", "a.json", "--shots", "a.csv")
    white, grey = model.pq_nits([573, 400])
    wide, full = ({name: float(value) for name, value in row.items()} for row in rows("a.csv"))
    assert wide == pytest.approx({
        "frame": 0, "frames": 8, "stream-time": 0, "duration": 320e6, "max-cll": white,
        "il": math.log2(white * 132 / 180), "max-fall": white * 132 / 180, "active-width": 320,
        "active-height": 132, "max-fall-active": white}, rel=0.001)
    assert (full["frame"], full["active-height"]) == (8, 180)
    assert full["max-fall-active"] == pytest.approx(grey, rel=0.001)
    assert load("a.json")["summary"]["max-fall-active"] == pytest.approx(white, rel=0.001)
    assert load("a.json")["summary"]["shots"] == 2


def test_a_bright_subtitle_neither_hides_its_bar_nor_counts():
    only_subtitle = letterboxed(64, subtitle=700)
    luma_video("a.mp4", [letterboxed()] * 3 + [letterboxed(subtitle=700)] * 3 + [only_subtitle])
    hdrbrightness("scan", "a.mp4", "--json", "a.json", "--log", "a.log")
    summary = load("a.json")["summary"]
    assert summary["active-height"] == 132
    assert summary["max-fall-active"] == pytest.approx(model.pq_nits(573), rel=0.002)
    hdrbrightness("report", "a.log", "--json", "b.json")
    assert load("b.json") == load("a.json")


@pytest.fixture(scope="module")
def two_scenes(tmp_path_factory):
    """A cut at frame 10 of 20, which is where two parts meet."""
    random = np.random.default_rng(4)
    pictures = []
    for low, high in [(100, 600), (400, 900)]:
        texture = random.integers(low, high, (48, 128))
        pictures += [np.pad(texture + frame, ((12, 12), (0, 0)), constant_values=64)
                     for frame in range(10)]
    return luma_video(tmp_path_factory.mktemp("scenes") / "a.mp4", pictures), pictures


def scene_values(pictures):
    frames = [np.sort(model.pq_nits(picture[12:-12]).ravel()) for picture in pictures]

    def percentiles(percent):
        return [frame[math.ceil(percent * frame.size / 100) - 1] for frame in frames]

    means = [10 * np.mean(percentiles(percent)) for percent in (1, 25, 50, 75, 90, 95, 99.98)]
    return {"average": 10 * np.mean(frames), "peak": 10 * np.max(frames), "distribution": [
        means[0], 10 * max(percentiles(99.99)), 100 * np.mean(np.array(frames) <= 100), *means[1:]]}


def test_scene_statistics_match_a_plain_sort(two_scenes):
    video, pictures = two_scenes
    hdrbrightness("scan", video, "--st2094-40", "a.json")
    written = load("a.json")
    assert written["JSONInfo"] == {"HDR10plusProfile": "A", "Version": "1.0"}
    assert written["SceneInfoSummary"] == {"SceneFirstFrameIndex": [0, 10],
                                           "SceneFrameNumbers": [10, 10]}
    assert len(written["SceneInfo"]) == 20
    for index, frame in enumerate(written["SceneInfo"]):
        scene, within = divmod(index, 10)
        assert [frame[name] for name in ["SceneId", "SceneFrameIndex", "SequenceFrameIndex"]] == [
            scene, within, index]
        expected, found = scene_values(pictures[10 * scene:][:10]), frame["LuminanceParameters"]
        close = {"rel": 0.005, "abs": 0.51}  # the metrics' tolerance, or the rounding
        assert found["AverageRGB"] == pytest.approx(expected["average"], **close)
        assert found["MaxScl"] == pytest.approx([expected["peak"]] * 3, **close)
        assert found["LuminanceDistributions"] == {
            "DistributionIndex": [1, 5, 10, 25, 50, 75, 90, 95, 99],
            "DistributionValues": pytest.approx(expected["distribution"], **close)}


def test_parts_give_the_same_with_a_cut_on_their_edge(two_scenes):
    outputs = ["--st2094-40", "a.json", "--shots", "a.csv"]
    hdrbrightness("scan", two_scenes[0], *outputs)
    whole = [Path(name).read_text() for name in outputs[1::2]]
    for part in "12":
        hdrbrightness("scan", two_scenes[0], "--part", f"{part}/2", "--metrics", "st2094-40",
                      "--log", f"{part}.log")
    assert log_lines("1.log")[-1]["summary"]["frames"] == 10
    hdrbrightness("report", "2.log", "1.log", *outputs)
    assert [Path(name).read_text() for name in outputs[1::2]] == whole


def test_what_has_no_statistics_or_shots_is_an_error():
    flat_video("hlg.mp4", [500] * 3, tags=HLG)
    assert "PQ" in refusal("scan", "hlg.mp4", "--st2094-40", "a.json")
    hdrbrightness("scan", "hlg.mp4", "--log", "hlg.log")
    assert "not PQ" in refusal("report", "hlg.log", "--st2094-40", "a.json")
    released = ROOT / "tests/fixtures/version-1.log"
    assert "--metrics st2094-40" in refusal("report", released, "--st2094-40", "a.json")
    assert "picture-change" in refusal("report", released, "--shots", "a.json")
    assert not Path("a.json").exists()
