"""Real clips against values from a separate float64 implementation."""

import pytest
from command import hdrbrightness, load, rows

LIGHT = {"rel": 0.001, "abs": 0.0001}
# With the property that the clip's warning names.
CLIPS = {
    "pq_hevc_cup_cut.mp4": None, "pq_av1_portrait.mp4": None, "pq_av1_mdcv_clli.mp4": None,
    "pq_hevc_tos.h265": None, "pq_hevc_sdr_container.mp4": None, "hlg_dv84_iphone_rot.mp4": None,
    "hlg_prores422.mov": None, "sdr_709_rot.mp4": None, "sdr_601_interlaced.mxf": None,
    "hlg_h264_8bit.ts": None, "pq_cosmos_p3.mkv": None, "sdr_untagged_422_10.mp4": "transfer"}


@pytest.mark.parametrize("name", CLIPS)
def test_clip(clips, name):
    hdrbrightness("scan", clips / name, "--csv", "a.csv", "--json", "a.json")
    named = [warning["properties"][0] for warning in load("a.json")["warnings"]]
    assert named == ([CLIPS[name]] if CLIPS[name] else [])

    measured, expected = rows("a.csv"), rows(clips / "expected" / f"{name.rsplit('.')[0]}.csv")
    for column, tolerance in [
            ("il", {"abs": 0.001}), ("til", {"abs": 0.005}), ("ilr", {"abs": 0.005}),
            ("max-rgb", LIGHT), ("mean-max-rgb", LIGHT)]:
        assert [float(row[column]) for row in measured] == pytest.approx(
            [float(row[column]) for row in expected], **tolerance), column


def test_a_max_cll_that_is_only_in_an_mp4_box(clips):
    hdrbrightness("scan", clips / "pq_av1_mdcv_clli.mp4", "--json", "a.json")
    assert load("a.json")["summary"]["declared-max-cll"] == 1100
