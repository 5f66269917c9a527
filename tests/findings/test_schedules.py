"""Jumps, junctions and trims on running orders with fades and black in them."""

import itertools
import math
import random
import re
from pathlib import Path

import model
import numpy as np
import pytest
from command import hdrbrightness, load, log_lines, run
from flat_video import flat_video
from pipelines import play
from schedules import codes_of, logs_of, videos_of, write_means

LIMIT = ["--limits", "jump=4"]
# The items; the jumps; and the peak and the trim of each junction that is not into a spacer. A trim
# of 0 is not flagged, and None cannot be cleared. From a float64 calculation, to 0.05 stop.
CASES = {
    "plain cut": ("4s@2 | 3s@150", [("step", 5.96)], [(5.96, -2.1)]),
    "fade up to the same": ("4s@100 | 1s@0..100 3s@100", [("black", -14.27)], [(0.14, 0)]),
    "slate then fade up": (
        "4s@8 | 1s@0..100 3s@100", [("black", -10.62), ("ramp", 2.88)], [(2.88, 0)]),
    "black frames then night": ("4s@100 | 0.24s@0 4s@2.4", [("step", -5.26)], [(-5.26, 1.3)]),
    "spacer then night": ("4s@100 | 0.24s@0 | 4s@2.4", [("step", -5.26)], [(-5.26, 1.3)]),
    "fade out then night": ("3s@100 1s@100..0 | 4s@2.4", [("ramp", -5.21)], [(-5.21, 1.3)]),
    "spacer between equals": ("4s@100 | 2s@0 | 4s@100", [("black", -14.27)], [(0.80, 0)]),
    "long black between equals": (
        "4s@100 | 20s@0 | 4s@100", [("black", -14.27), ("step", 6.17)], [(6.17, -2.3)]),
    "night after night": ("4s@100 | 4s@2 | 4s@2", [("step", -5.63)], [(-5.63, 1.7), (-5.00, 0)]),
    "darker after night": (
        "4s@100 | 4s@2 | 4s@0.3", [("step", -7.73)], [(-5.63, 1.7), (-7.73, 2.2)]),
    "cut soon after the opening": (
        "1s@0 0.6s@2 | 3s@150", [("opening", 8.29), ("step", 6.22)], [(6.22, -2.3)]),
    "quick dip": ("3s@100 0.2s@100..1.5 | 0.2s@1.5..100 3s@100", [("dip", -6.05)], [(0.03, 0)]),
    "slow fade to night": ("3s@100 | 3s@100..1 4s@1", [("ramp", -6.39)], [(-6.39, None)]),
    "bright start then night": (
        "3s@10 | 1s@300 3s@0.5", [("step", 4.70), ("step", -7.53)], [(-7.53, None)]),
}


def kinds_and_peaks(jumps):
    return [(jump["kind"], pytest.approx(jump["peak-stops"], abs=0.05)) for jump in jumps]


@pytest.mark.parametrize("schedule, jumps, junctions", CASES.values(), ids=CASES)
def test_a_schedule(schedule, jumps, junctions):
    trims = [trim for _, trim in junctions]
    status = 3 if any(trim != 0 for trim in trims) else 0
    done = hdrbrightness("playlist", *videos_of(schedule), *LIMIT, "--json", "a.json",
                         "--trimmed", "trimmed.m3u", status=status)
    report = load("a.json")
    assert kinds_and_peaks(report["jumps"]) == jumps
    assert [item["spacer"] for item in report["items"]] == [
        set(codes_of(item)) == {64} for item in schedule.split("|")]
    seen = [each for each in report["junctions"] if not report["items"][each["to"]]["spacer"]]
    assert [(pytest.approx(each["peak-stops"], abs=0.05), each.get("trim-stops"))
            for each in seen] == junctions
    assert [each["flagged"] for each in seen] == [trim != 0 for trim in trims]
    assert [line.startswith("!") for line in done.stdout.splitlines() if " → " in line] == [
        trim != 0 for trim in trims]
    for trim in filter(None, trims):
        assert f" by {abs(trim)} stops" in done.stdout
    assert ("no trim of 1.mp4" in done.stdout) == ("no trim clears" in done.stderr) == (
        None in trims)
    hdrbrightness("playlist", "trimmed.m3u", *LIMIT, status=3 if None in trims else 0)

    # The same pictures as one video, in the command, in its log and in the element.
    flat_video("whole.mp4", codes_of(schedule))
    hdrbrightness("scan", "whole.mp4", *LIMIT, "--json", "scan.json", "--log", "a.log",
                  status=status)
    hdrbrightness("report", "a.log", *LIMIT, "--json", "log.json", status=status)
    posted = play("hdrvideosrc location=whole.mp4 ! hdrbrightness limits=jump=4 ! fakesink")
    for found in [load("scan.json")["jumps"], load("log.json")["jumps"],
                  posted["hdrbrightness-jump-end"]]:
        assert kinds_and_peaks(found) == jumps
    assert bool(posted["hdrbrightness-summary"][0]["breaches"]) == (status == 3)


def test_the_table_measures_against_the_users_limit_and_spans_a_spacer():
    logs = logs_of("4s@100 | 0.24s@0 | 0.4s@0 | 4s@2.4")
    table = hdrbrightness("playlist", *logs, "--limits", "jump=4.5", status=3).stdout
    [row] = [line.split() for line in table.splitlines() if " → " in line]
    assert row[:2] + row[3:] == ["!", "0:00:04.640", "-5.1", "0.12", "0.6", "0.log", "→", "3.log"]
    frames = model.frames_of(model.pq_nits(codes_of("4s@100 0.64s@0 4s@2.4")))
    trim = math.ceil(10 * (-model.depths_of(frames, 25)[116] - 4.5)) / 10
    assert "across 0.64 s of black" in table and f"flagged: raise 3.log by {trim} stops" in table
    assert "your limit of 4.5 stops" in table
    assert "!" not in hdrbrightness("playlist", *logs, "--limits", "jump=6").stdout.split("\n")[3]


def test_a_darker_breach_counts_a_second_after_it_is_held():
    flat_video("a.mp4", codes_of("2s@100 0.4s@0 10s@1"))
    play("hdrvideosrc location=a.mp4 ! hdrbrightness limits=jump=4 location=a.log ! fakesink")
    lines = log_lines("a.log")
    begin = next(n for n, line in enumerate(lines) if "limit" in line)
    assert lines[begin]["limit"]["state"] == "begin" and lines[begin]["limit"]["frame"] == 50
    assert lines[begin - 1]["frame"] == 60 + 25


def test_a_jump_that_ends_within_its_held_second_is_still_a_step():
    write_means("a.log", [100] * 50 + [4] * 50)
    hdrbrightness("report", "a.log", "--fall-tau", "10", *LIMIT, "--json", "a.json", status=3)
    [(_, _, kind, frames, peak)] = model.jumps_of(model.frames_of([100] * 50 + [4] * 50, fall=10))
    assert frames < 25 and kinds_and_peaks(load("a.json")["jumps"]) == [(kind, peak)]


def random_item(chance, rate):
    """Its mean luminances."""
    def level():
        return chance.choice([64, *(chance.randrange(120, 700) for _ in range(4))])

    codes = []
    for _ in range(chance.randrange(1, 4)):
        first = codes[-1] if codes and chance.random() < 0.6 else level()
        last = level() if chance.random() < 0.4 else first
        seconds = chance.choice([0.1, 0.3, 0.7, 1.5, 4])
        codes += list(np.linspace(first, last, max(1, round(seconds * rate))).round())
    return list(model.pq_nits(codes))


@pytest.mark.parametrize("seed, rate", enumerate([24, 25, 30, 50, 60, 120] * 3))
def test_random_schedules(seed, rate):
    chance = random.Random(seed)
    items = [random_item(chance, rate) for _ in range(chance.randrange(3, 9))]
    limit = chance.choice([3, 4, 6, 9])
    limits = ["--limits", f"jump={limit}"]
    starts = [0, *itertools.accumulate(map(len, items[:-1]))]
    frames = model.frames_of(sum(items, []), rate)
    jumps = model.jumps_of(frames, rate=rate)
    status = 3 * any(kind in ("step", "ramp") and abs(peak) > limit + 0.001
                     for _, _, kind, _, peak in jumps)

    logs = [write_means(f"{n}.log", item, rate) for n, item in enumerate(items)]
    done = hdrbrightness("playlist", *logs, *limits, "--json", "a.json", "--trimmed", "a.m3u",
                         status=status)
    report = load("a.json")
    assert [(jump["frame"], jump["kind"], jump["peak-stops"]) for jump in report["jumps"]] == [
        (start, kind, pytest.approx(peak, abs=1e-5)) for start, _, kind, _, peak in jumps]
    junctions = report["junctions"]
    assert [(each.get("peak-stops"), each["flagged"]) for each in junctions] == [
        pytest.approx(each, abs=1e-5) for each in model.junctions_of(frames, starts, limit, rate)]
    assert status == 3 or not any(each["flagged"] for each in junctions)

    def is_flagged(to, trim):
        means = [mean * 2 ** (trim * (n == to)) for n, item in enumerate(items) for mean in item]
        return model.junctions_of(model.frames_of(means, rate), starts, limit, rate)[to - 1][1]

    for each in [each for each in junctions if each.get("trim-stops")][:1]:
        trim = each["trim-stops"]
        assert not is_flagged(each["to"], trim)
        assert is_flagged(each["to"], trim - np.sign(trim) * 0.1)

    # What is still flagged after the trims is just what was named.
    run("sh", "-c", f"hdrbrightness playlist a.m3u {' '.join(limits)} --json b.json; [ $? != 1 ]")
    assert [f"into item {each['to'] + 1}, {each['to']}.log"
            for each in load("b.json")["junctions"] if each["flagged"]] == [
        line[line.index("into item"):] for line in done.stderr.splitlines() if "into item" in line]
    breaches = load("b.json")["summary"]["breaches"]
    assert re.findall(r"will have (\d+)", done.stderr) == [str(breaches)] * bool(breaches)

    # One log with a cue at each junction gives the same.
    write_means("whole.log", sum(items, []), rate,
                lambda frame: {"cue": "other"} if frame in starts[1:] else {})
    hdrbrightness("report", "whole.log", *limits, "--json", "whole.json", status=status)
    names = ["frame", "til-before", "peak-stops", "flagged", "trim-stops"]
    assert [[each.get(name) for name in names] for each in load("whole.json")["junctions"]] == [
        pytest.approx([each.get(name) for name in names], abs=1e-5) for each in junctions]


@pytest.mark.parametrize("seed, rate", enumerate([24, 50, 60]))
def test_parts_and_logs_of_a_random_schedule_agree_with_the_whole(seed, rate):
    chance = random.Random(seed)
    means = sum((random_item(chance, rate) for _ in range(6)), [500] * rate + [1] * 2 * rate)
    flat_video("a.mp4", [round(model.pq_code(mean)) for mean in means], rate=rate)
    hdrbrightness("scan", "a.mp4", *LIMIT, "--json", "whole.json", "--log", "a.log", status=3)
    for part in range(1, 5):
        hdrbrightness("scan", "a.mp4", "--part", f"{part}/4", "--log", f"part-{part}.log")
    for logs in [["a.log"], Path().glob("part-*.log")]:
        hdrbrightness("report", *logs, *LIMIT, "--json", "again.json", status=3)
        assert load("again.json") == load("whole.json")
