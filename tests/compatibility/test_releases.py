"""What worked with an earlier release still works, and what it stored still opens."""

import re

import pytest
from c_programs import assert_example_reads_the_meta
from command import (C_LIBRARY, ROOT, has_display_map, has_python_module, hdrbrightness, load,
                     log_lines, rows)
from interface import interface

FIXTURES = ROOT / "tests/fixtures"
# A build may leave these out.
OPTIONAL_PARTS = {"hdrdisplaymap ": has_display_map(), "C ": C_LIBRARY.exists(),
                  "Python ": has_python_module()}


@pytest.fixture(scope="module")
def today(film, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("interface"))
        return set(interface(film))


@pytest.mark.parametrize("part", ["", *OPTIONAL_PARTS], ids=lambda part: part.strip() or "the rest")
def test_every_released_name_type_default_and_column_remains(today, part):
    if not OPTIONAL_PARTS.get(part, True):
        pytest.skip(f"{part}is not built")
    promised = [(release.name, fact) for release in FIXTURES.glob("interface-*.json")
                for fact in load(release)
                if part == next(filter(fact.startswith, OPTIONAL_PARTS), "")]
    assert promised and [each for each in promised if each[1] not in today] == []


def test_the_first_releases_c_example(film):
    assert_example_reads_the_meta(FIXTURES / "read_meta-0.1.0.c", film)


# The frames of the jumps and of the gaps. Release 0.1 stored no events, but its logs' fourth frame
# is 15 stops brighter than their third.
STORED_LOGS = {
    "version-1.log": ([3], []), "version-1-part-*.log": ([3], []),
    "0.2.0-scan.log": ([3], []), "0.2.0-channel-*.log": ([5], [8]),
    "0.3.0-scan.log": ([3], []), "0.3.0-part-*.log": ([3], []), "0.3.0-channel-*.log": ([5], [])}


def test_no_stored_log_is_left_out():
    assert {log for pattern in STORED_LOGS for log in FIXTURES.glob(pattern)} == set(
        FIXTURES.glob("*.log"))


@pytest.mark.parametrize("pattern", STORED_LOGS)
def test_a_stored_log_opens_whole(pattern):
    jump_frames, gap_frames = STORED_LOGS[pattern]
    logs = sorted(FIXTURES.glob(pattern))
    hdrbrightness("report", *logs, "--csv", "a.csv", "--json", "a.json", "--html", "a.html")
    lines = [line for log in logs for line in log_lines(log)]
    frames = [line for line in lines if "frame" in line]
    assert not load("a.json")["partial"] and "does not know" not in str(load("a.json")["warnings"])
    assert len(rows("a.csv")) == len(frames) > 0
    # A report numbers joined frames and follows TIL itself. The rest is as it was stored.
    for stored, row in zip(frames, rows("a.csv")):
        for name, value in stored.items():
            if name in ("frame", "til", "ilr") or name.startswith(("dark-", "bar-", "cue")):
                continue
            is_number = type(value) in (int, float)
            assert (type(value)(row[name]) if is_number else row[name]) == (
                value if is_number else "" if value is None else str(value).lower()), name
    assert [jump["frame"] for jump in load("a.json")["jumps"]] == jump_frames
    assert [gap["frame"] for gap in load("a.json")["gaps"]] == gap_frames


def test_a_stored_cue_still_gives_its_junction():
    logs = sorted(FIXTURES.glob("0.3.0-channel-*.log"))
    hdrbrightness("report", *logs, "--json", "a.json")
    stored, = [line["junction"] for log in logs for line in log_lines(log) if "junction" in line]
    assert load("a.json")["junctions"] == [pytest.approx(stored)]
    assert (stored["frame"], stored["cue-id"], stored["flagged"]) == (5, "Advert 4021", True)


def test_a_stored_specification_checks_a_stored_log():
    """The video declares no MaxCLL, and reaches 282 cd/m²."""
    hdrbrightness("report", FIXTURES / "0.3.0-scan.log", "--spec", FIXTURES / "0.3.0-house.toml",
                  "--json", "a.json", status=3)
    results = {check["check"]: check["result"] for check in load("a.json")["checks"]}
    keys = re.findall(r"^(\S+) =", (FIXTURES / "0.3.0-house.toml").read_text(), re.M)
    assert len(keys) == 15 and {key: results[key] for key in keys} == {
        **dict.fromkeys(keys, "pass"), "static-metadata": "fail", "max-rgb": "fail"}


def test_a_stored_trimmed_playlist_keeps_its_times_and_its_gain():
    hdrbrightness("playlist", FIXTURES / "0.3.0-trimmed.m3u", "--limits", "jump=4", "--strict",
                  "--csv", "a.csv")
    stored = [line["il"] for line in log_lines(FIXTURES / "0.3.0-scan.log") if "frame" in line]
    assert [float(row["il"]) for row in rows("a.csv")] == pytest.approx(
        stored[:3] + [il - 3.8 for il in stored[3:]])
