"""Limits against declared light, and at the edge of the meter's tolerance."""

import re

import model
import numpy as np
import pytest
from command import hdrbrightness, load
from flat_video import LOSSLESS_HEVC, luma_video
from long_log import write_frames

DECLARED = ["--limits", "max-rgb=declared,mean-max-rgb=declared"]


def letterboxed(code, bar_rows=16):
    picture = np.full((96, 128), 64)
    picture[bar_rows:96 - bar_rows] = code
    return picture


def declaring(pictures, max_cll):
    return luma_video("b.mp4", pictures, *LOSSLESS_HEVC[:-1],
                      f"{LOSSLESS_HEVC[-1]}:max-cll={max_cll}")


@pytest.mark.parametrize("code", [520, 573, 574, 601])
def test_a_file_encoded_with_our_own_line_keeps_what_it_declares(code):
    pictures = [letterboxed(64 + (code - 64) * min(n, 5) // 5) for n in range(12)]
    printed = hdrbrightness("scan", luma_video("a.mp4", pictures)).stdout
    [line] = re.findall(r"--max-cll (\S+)", printed)
    assert hdrbrightness("scan", declaring(pictures, line), *DECLARED).stderr == ""


@pytest.mark.parametrize("max_cll, fields", [
    ("203,203", []), ("202,202", ["max-rgb", "mean-max-rgb"]), ("203,170", ["mean-max-rgb"])])
def test_a_declared_value_is_whole_and_max_fall_is_without_bars(max_cll, fields):
    # 203.7 cd/m² between the bars, and 135.8 over the whole frame.
    hdrbrightness("scan", declaring([letterboxed(573)] * 5, max_cll), *DECLARED,
                  "--json", "a.json", status=3 if fields else 0)
    assert [(breach["field"], breach["worst"]) for breach in load("a.json")["breaches"]] == [
        (field, pytest.approx(model.pq_nits(573), rel=1e-3)) for field in fields]


def test_bars_that_come_with_a_later_shot_are_left_out_too():
    pictures = [letterboxed(300, 0)] * 15 + [letterboxed(573)] * 15
    hdrbrightness("scan", declaring(pictures, "203,170"), *DECLARED, "--json", "a.json", status=3)
    [breach] = load("a.json")["breaches"]
    assert (breach["frame"], breach["breach-duration"]) == (15, 0.6e9)


@pytest.mark.parametrize("field, bound, within, beyond", [
    ("max-rgb", "203", 203.00002, 203.3), ("max-rgb", "203..", 202.9, 202.7),
    ("mean-max-rgb", "0.01", 0.01009, 0.0102), ("p50", "100", 100.4, 100.6),
    ("mean-log2", "3", 3.004, 3.006), ("dark-top", "4", 4, 5)])
def test_no_bound_is_breached_within_the_tolerance(field, bound, within, beyond):
    for value, status in [(within, 0), (beyond, 3)]:
        write_frames("a.log", [(3, {field: value})])
        hdrbrightness("report", "a.log", "--limits", f"{field}={bound}", status=status)


def test_nor_is_a_bound_on_the_level():
    for il, status in [(3.0009, 0), (3.0011, 3)]:
        write_frames("a.log", [(il, {})])
        for limit in ["il=3", "til=3", "mean-luminance=8"]:
            hdrbrightness("report", "a.log", "--limits", limit, status=status)
