"""Jumps and breaches: their values, and that every route finds the same ones."""

import random
import re
from pathlib import Path

import model
import numpy as np
import pytest
from command import ROOT, hdrbrightness, load, log_lines, refusal, rows
from flat_video import LOSSLESS_HEVC, flat_video
from long_log import write_log
from pipelines import play

LIMITS = "mean-luminance=5..160,jump=4"
# Black, an opening, a cut up, a dip to black, a cut down, and a quick ramp up.
CODES = ([64] * 10 + [350] * 150 + [700] * 80 + [64] * 10 + [700] * 20 + [200] * 400
         + list(range(210, 760, 20)) + [760] * 20)


@pytest.fixture(scope="module")
def programme(tmp_path_factory):
    return flat_video(tmp_path_factory.mktemp("findings") / "a.mp4", CODES, *LOSSLESS_HEVC,
                      "-timecode", "09:59:59:00")


def jumps_in(report, period_ns):
    return [(jump["frame"], jump["direction"], jump["kind"], jump["jump-duration"] / period_ns,
             jump["peak-stops"]) for jump in report["jumps"]]


def breaches_in(report, period_ns):
    return sorted((breach["frame"], breach["field"], breach["breach-duration"] / period_ns,
                   breach["limit"], breach["worst"]) for breach in report["breaches"])


def expected_breaches(frames, jumps, hold_frames=0):
    too_large = [(start, "jump", length, 4, abs(peak)) for start, _, kind, length, peak in jumps
                 if kind in ("step", "ramp") and abs(peak) > 4]
    return sorted(too_large + model.breaches_of(frames, "mean-luminance", 5, 160, hold_frames))


def roughly(findings, tolerance):
    return [pytest.approx(finding, rel=tolerance, abs=tolerance) for finding in findings]


def test_kinds_peaks_and_breaches_of_a_video(programme):
    done = hdrbrightness("scan", programme, "--limits", LIMITS, "--json", "a.json", status=3)
    report, frames = load("a.json"), model.frames_of(model.pq_nits(CODES))
    jumps = model.jumps_of(frames)
    assert {jump[2] for jump in jumps} == {"opening", "step", "black", "ramp"}
    assert jumps_in(report, 40e6) == roughly(jumps, 0.002)
    assert breaches_in(report, 40e6) == roughly(expected_breaches(frames, jumps), 0.002)
    assert report["summary"]["breaches"] == len(report["breaches"])
    assert report["summary"]["jumps"] == len(jumps)

    # The summary lists only steps and ramps, the largest first, and counts the others apart.
    peaks = sorted((jump[4] for jump in jumps if jump[2] in ("step", "ramp")), key=abs)[::-1]
    assert re.findall(r"([-+][\d.]+) stops, ", done.stdout) == [f"{peak:+.1f}" for peak in peaks]
    assert "1 dip to black and 1 opening from black" in done.stdout
    assert done.stdout.index("Limits") < done.stdout.index("Jumps") < done.stdout.index("Signal")
    assert max(map(len, done.stdout.splitlines())) <= 100


@pytest.mark.parametrize("seed", range(6))
def test_a_stored_log_is_assessed_anew(seed):
    chance = random.Random(seed)
    levels = [-7.0 if seed % 2 else 3.0]
    while len(levels) < 4000:
        target = chance.choice([-7.0, chance.uniform(-4, 12), chance.uniform(-4, 12)])
        levels += list(np.linspace(levels[-1], target, chance.choice([2, 2, 30]))[1:])
        levels += [target] * chance.randrange(200)
    write_log("a.log", map(float, levels))
    initial = [0, 0, 30][seed % 3]
    hdrbrightness("report", "a.log", "--json", "a.json", "--limits", LIMITS, "--limit-hold", "0.5",
                  "--ilr-high", "0.7", "--ilr-low", "0.2", "--rise-tau", "25", "--fall-tau", "300",
                  "--initial-level", str(initial), status=3)
    frames = model.frames_of(np.exp2(levels), 50, 25, 300, initial)
    jumps = model.jumps_of(frames, 0.7, 0.2, initial, 50)
    assert len(jumps) > 5
    assert jumps_in(load("a.json"), 20e6) == roughly(jumps, 1e-9)
    assert breaches_in(load("a.json"), 20e6) == roughly(expected_breaches(frames, jumps, 25), 1e-9)


def test_the_element_scan_report_and_parts_agree(programme):
    limits = ["--limits", LIMITS + ",p99=500"]
    hdrbrightness("scan", programme, *limits, "--json", "scan.json", "--log", "a.log", status=3)
    scanned = load("scan.json")
    # A log's own limits are shown, but do not set the status.
    hdrbrightness("report", "a.log", "--json", "report.json")
    assert load("report.json") == scanned

    # Parts that were assessed in other ways still join.
    for part, threshold in [(1, "0.6"), (2, "0.75"), (3, "0.9")]:
        hdrbrightness("scan", programme, "--part", f"{part}/3", "--log", f"{part}.log",
                      "--limits", "p99=1e6", "--ilr-high", threshold)
    assert "different thresholds" in hdrbrightness("report", "3.log", "1.log", "2.log").stderr
    hdrbrightness("report", "3.log", "1.log", "2.log", *limits, "--ilr-high", "0.75",
                  "--json", "parts.json", status=3)
    assert load("parts.json") == scanned

    posted = play(f'hdrvideosrc location={programme} ! hdrbrightness shots=true location=b.log'
                  f' limits="{limits[1]}" ! fakesink')
    assert posted["hdrbrightness-summary"] == [scanned["summary"]]
    for message, name in [("jump-end", "jumps"), ("limit", "breaches"), ("shot", "shots")]:
        events = posted[f"hdrbrightness-{message}"]
        assert [line[message] for line in log_lines("b.log") if message in line] == events
        ended = [event for event in events if event.get("state") != "begin"]
        assert sorted(ended, key=lambda event: event["frame"]) == scanned[name]


def test_timecode_stands_wherever_a_time_does(programme):
    done = hdrbrightness("scan", programme, "--limits", "max-rgb=500", "--json", "a.json",
                         "--csv", "a.csv", "--edl", "a.edl", "--shots", "shots.csv", status=3)
    report = load("a.json")
    assert rows("a.csv")[25]["timecode"] == "10:00:00:00"
    cut = "10:00:05:10"  # frame 160
    assert report["jumps"][1]["timecode"] == report["jumps"][1]["peak-timecode"] == cut
    assert report["breaches"][0]["timecode"] == report["breaches"][0]["worst-timecode"] == cut
    assert report["summary"]["il-min-timecode"] == "09:59:59:00"
    assert rows("shots.csv")[2]["timecode"] == cut
    assert cut in done.stdout
    edl = Path("a.edl").read_text()
    assert edl.startswith("TITLE: a.mp4\nFCM: NON-DROP FRAME\n\n001  AX       V     C        ")
    assert f"{cut} 10:00:05:11 {cut} 10:00:05:11\n* LOC: {cut} RED     +" in edl
    assert re.findall(r"\* LOC: (\S+)", edl) == sorted(
        event["timecode"] for event in report["jumps"] + report["breaches"])


def test_markers_in_drop_frame_and_without_timecode():
    codes = [300] * 29 + [800] * 5
    flat_video("drop.mp4", codes, *LOSSLESS_HEVC, "-timecode", "01:00:59;00", rate="30000/1001")
    edl = hdrbrightness("scan", "drop.mp4", "--edl", "-").stdout
    assert "FCM: DROP FRAME" in edl and "01:00:59;29 01:01:00;02" in edl
    flat_video("plain.mp4", codes)
    assert "* LOC: 00:00:01:04 RED " in hdrbrightness("scan", "plain.mp4", "--edl", "-").stdout


def test_a_released_log_takes_limits_but_only_on_its_own_fields():
    log = ROOT / "tests/fixtures/version-1.log"
    done = hdrbrightness("report", log, "--limits", "p50=100", status=3)
    assert "p50 204, over 100" in done.stdout
    hdrbrightness("report", log, "--limits", "p50=300,max-rgb=declared")
    assert "has no p42" in refusal("report", log, "--limits", "p42=100", "--json", "a.json")
    assert not Path("a.json").exists()


@pytest.mark.parametrize("options, cause", [
    ("--limits glare=9", "mean-luminance, il"), ("--limits max-rgb=9 --row-step 8", "row-step"),
    ("--limits mean-max-rgb=9 --method luma", "luma"), ("--st2094-40 a --row-step 2", "row-step"),
    ("--st2094-40 a --part 1/2", "whole video")])
def test_what_cannot_be_checked_is_wrong_usage(options, cause):
    assert cause in refusal("scan", "a.mp4", *options.split(), status=2)


def test_no_limit_is_dropped_or_blind_without_a_word():
    write_log("a.log", [1, 1, 3.5, 3.5])
    hdrbrightness("report", "a.log", "--limits", "il=3", "--limits", "jump=4", status=3)
    assert "under 2.78 stops" in hdrbrightness("report", "a.log", "--limits", "jump=2").stderr
    done = hdrbrightness("report", "a.log", "--limits", "jump=2", "--ilr-high", "0.6",
                         "--ilr-low", "0.4", status=3)
    assert done.stderr == ""


def test_markers_count_frames_and_not_fields_and_keep_their_columns():
    flat_video("a.ts", [300] * 87 + [800] * 3, *LOSSLESS_HEVC[:-1],
               LOSSLESS_HEVC[-1] + ":interlace=tff", rate=50)
    assert "* LOC: 00:00:01:18 " in hdrbrightness("scan", "a.ts", "--edl", "-").stdout
    write_log("a.log", [1, 2] * 1001)
    edl = hdrbrightness("report", "a.log", "--limits", "il=1.5", "--edl", "-", status=3).stdout
    assert re.findall(r"^(\d+)  AX", edl, re.M)[-3:] == ["999", "001", "002"]


def test_strict_and_quiet(programme):
    done = hdrbrightness("scan", programme, "--strict", "--quiet")
    assert done.stdout + done.stderr == ""
    done = hdrbrightness("scan", programme, "--strict", "--quiet", "--limits", "max-rgb=declared",
                         status=3)
    assert done.stdout == "" and "declares no MaxCLL" in done.stderr
    hdrbrightness("scan", programme, "--limits", "max-rgb=declared")


def test_several_files_end_with_a_row_each_and_the_worst_status():
    flat_video("dim.mp4", [300] * 3)
    flat_video("very.bright.mkv", [800] * 4)
    options = ["--limits", "max-rgb=1000", "--json", "{}-{}.json"]
    hdrbrightness("scan", "very.bright.mkv", "dim.mp4", *options, status=3)
    done = hdrbrightness("scan", "very.bright.mkv", "gone.mp4", "dim.mp4", *options, status=1)
    table = [line.split() for line in done.stdout.splitlines()[-3:]]
    assert [(row[0], row[1], row[-1]) for row in table] == [
        ("breach", "4", "very.bright.mkv"), ("failed", "-", "gone.mp4"), ("done", "3", "dim.mp4")]
    assert load("dim-dim.json")["source"] == "dim.mp4"
    assert load("very.bright-very.bright.json")["summary"]["breaches"] == 1
    assert "{}" in refusal("scan", "dim.mp4", "very.bright.mkv", "--json", "one.json", status=2)
    assert "both" in refusal("scan", "dim.mp4", "x/dim.mkv", "--json", "{}.json", status=2)
