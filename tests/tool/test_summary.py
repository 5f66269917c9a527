"""What the command prints on a terminal."""

import pty
import subprocess

import numpy as np
import pytest
from command import hdrbrightness, load
from flat_video import HLG, flat_video, luma_video
from long_log import write_log


def test_only_pq_has_lines_for_an_encoder():
    flat_video("hlg.mp4", [500], tags=HLG)
    assert "x265" not in hdrbrightness("scan", "hlg.mp4").stdout


@pytest.mark.parametrize("levels, options, has_table", [
    ([5, 5.2] * 10, [], False), ([5, 5.6] * 10, [], True),
    ([5] * 20, ["--initial-level", "4"], True)], ids=["steady", "varying", "adapting"])
def test_a_steady_programme_has_no_table_of_equal_rows(levels, options, has_table):
    write_log("a.log", levels)
    assert ("| TIL" in hdrbrightness("report", "a.log", *options).stdout) == has_table


@pytest.mark.parametrize("bar_px, is_mentioned", [(1, False), (64, True)])
def test_bars_are_mentioned_only_if_they_change_the_printed_max_fall(bar_px, is_mentioned):
    picture = np.full((32, 1280), 511)  # about 102 cd/m²
    picture[:, :bar_px] = picture[:, -bar_px:] = 64
    luma_video("a.mp4", [picture] * 2)
    done = hdrbrightness("scan", "a.mp4", "--json", "a.json")
    assert load("a.json")["summary"]["active-width"] == 1280 - 2 * bar_px
    assert ("Without bars" in done.stdout) == is_mentioned


def test_a_count_of_breaches_does_not_seem_to_name_the_first_limit():
    write_log("a.log", [1, 2])
    done = hdrbrightness("report", "a.log", "--limits", "jump=4,il=1.5", status=3)
    assert "1 breach of these: jump=4, il=1.5" in done.stdout


def test_quiet_draws_no_progress_bar_while_pictures_are_fetched(clip):
    hdrbrightness("scan", clip, "--log", "a.log")

    def drawn(*options):
        screen, terminal = pty.openpty()
        with open(screen, "rb", buffering=0) as reader, open(terminal, "wb", buffering=0) as writer:
            subprocess.run(["hdrbrightness", "report", "a.log", "--source", clip, *options,
                            "--html", "a.html"], stdout=subprocess.PIPE, stderr=writer, check=True)
            writer.write(b"end")
            shown = b""
            while not shown.endswith(b"end"):
                shown += reader.read(4096)
            return shown.removesuffix(b"end")

    assert drawn() != b"" and drawn("--quiet") == b""


def test_times_stay_on_the_millisecond_after_many_frames():
    write_log("a.log", (8 * (frame >= 156_600) for frame in range(157_000)))
    summary = hdrbrightness("report", "a.log").stdout
    assert "0:52:20.000, 157000 frames" in summary and "0:52:12.000    +" in summary


@pytest.mark.parametrize("limit", ["jump=1", "max-rgb=declared"])
def test_a_limit_that_was_not_checked_does_not_read_as_kept(limit):
    flat_video("a.mp4", [400] * 5 + [510] * 5)
    assert "NOT FULLY CHECKED" in hdrbrightness("scan", "a.mp4", "--limits", limit).stdout
    assert "CHECKED" not in hdrbrightness("scan", "a.mp4", "--limits", "jump=3").stdout


def test_the_thresholds_that_a_low_jump_limit_asks_for_find_its_breach():
    write_log("a.log", [2] * 5 + [3.2] * 5)
    said = hdrbrightness("report", "a.log", "--limits", "jump=1").stderr
    # ILR is 1 / (1 + 2^-0.57) = 0.5975 at one stop.
    assert "to 0.59 and" in said and "to 0.41." in said
    done = hdrbrightness("report", "a.log", "--limits", "jump=1", "--ilr-high", "0.59", "--ilr-low",
                         "0.41", status=3)
    assert done.stderr == ""
