"""What worked with an earlier release still works, and what it stored still opens."""

import pytest
from c_programs import assert_example_reads_the_meta
from command import ROOT, has_display_map, hdrbrightness, load, log_lines, rows
from interface import interface

FIXTURES = ROOT / "tests/fixtures"


def test_every_released_name_type_default_and_column_remains(film):
    today = set(interface(film))
    releases = list(FIXTURES.glob("interface-*.json"))
    assert releases
    for release in releases:
        promised = [fact for fact in load(release)
                    if has_display_map() or not fact.startswith("hdrdisplaymap")]
        assert promised and [fact for fact in promised if fact not in today] == [], release.name


def test_the_first_releases_c_example(film):
    assert_example_reads_the_meta(FIXTURES / "read_meta-0.1.0.c", film)


# Release 0.1 stored no events. Its logs' fourth frame is 15 stops brighter than their third.
@pytest.mark.parametrize("pattern, jump_frames, gap_frames", [
    ("version-1.log", [3], []), ("version-1-part-*.log", [3], []), ("0.2.0-scan.log", [3], []),
    ("0.2.0-channel-*.log", [5], [8])])
def test_a_stored_log_opens_whole(pattern, jump_frames, gap_frames):
    logs = sorted(FIXTURES.glob(pattern))
    hdrbrightness("report", *logs, "--csv", "a.csv", "--json", "a.json", "--html", "a.html")
    lines = [line for log in logs for line in log_lines(log)]
    frames = [line for line in lines if "frame" in line]
    assert not load("a.json")["partial"] and "does not know" not in str(load("a.json")["warnings"])
    assert len(rows("a.csv")) == len(frames) > 0
    # A report numbers joined frames and follows TIL itself. The rest is as it was stored.
    for stored, row in zip(frames, rows("a.csv")):
        for name, value in stored.items():
            if name in ("frame", "til", "ilr") or name.startswith(("dark-", "bar-")):
                continue
            is_number = type(value) in (int, float)
            assert (type(value)(row[name]) if is_number else row[name]) == (
                value if is_number else "" if value is None else str(value).lower()), name
    assert [jump["frame"] for jump in load("a.json")["jumps"]] == jump_frames
    assert [gap["frame"] for gap in load("a.json")["gaps"]] == gap_frames
