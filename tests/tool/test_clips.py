"""Real clips against values from a separate float64 implementation."""

import pytest
from command import hdrbrightness, load, rows

LIGHT = {"rel": 0.001, "abs": 0.0001}
# With the property that the clip's warning names.
CLIPS = {
    "pq_hevc_cup_cut.mp4": None, "pq_av1_portrait.mp4": None, "pq_av1_mdcv_clli.mp4": None,
    "pq_hevc_tos.h265": None, "pq_hevc_sdr_container.mp4": None, "hlg_dv84_iphone_rot.mp4": None,
    "hlg_prores422.mov": None, "sdr_709_rot.mp4": None, "sdr_601_interlaced.mxf": None,
    "hlg_h264_8bit.ts": "frame-rate", "pq_cosmos_p3.mkv": "matrix",
    "sdr_untagged_422_10.mp4": "transfer"}


def within_the_edit(measured, expected):
    """GStreamer 1.22 gives the frame that straddles the edit's start, which FFmpeg drops, and
    loses the last but one. So these frames are paired by their times."""
    first_ns, step_ns = 535_000_000, 33_350_000
    measured = [row for row in measured if int(row["timestamp"]) >= first_ns]
    assert len(measured) >= len(expected) - 1
    return measured, [expected[round((int(row["timestamp"]) - first_ns) / step_ns)]
                      for row in measured]


@pytest.mark.parametrize("name", CLIPS)
def test_clip(clips, name):
    hdrbrightness("scan", clips / name, "--csv", "a.csv", "--json", "a.json")
    named = [warning["properties"][0] for warning in load("a.json")["warnings"]]
    assert named == ([CLIPS[name]] if CLIPS[name] else [])
    if CLIPS[name] == "frame-rate":
        hdrbrightness("scan", clips / name, "--csv", "a.csv", "--frame-rate", "60/1")

    measured, expected = rows("a.csv"), rows(clips / "expected" / f"{name.rsplit('.')[0]}.csv")
    if name == "hlg_dv84_iphone_rot.mp4":
        measured, expected = within_the_edit(measured, expected)
    for column, tolerance in [
            ("il", {"abs": 0.001}), ("til", {"abs": 0.005}), ("ilr", {"abs": 0.005}),
            ("max-rgb", LIGHT), ("mean-max-rgb", LIGHT)]:
        assert [float(row[column]) for row in measured] == pytest.approx(
            [float(row[column]) for row in expected], **tolerance), column
