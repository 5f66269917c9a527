"""The C library as a user's build sees it. Its calls are tested in c_meter_test.cpp."""

import re
from pathlib import Path

import pytest
from command import ROOT, hdrbrightness, load, run
from media import X264, make_video

HEADER = ROOT / "src/capi/hdrbrightness.h"


@pytest.mark.parametrize("compiler, language, standard",
                         [("cc", "c", "c99"), ("c++", "c++", "c++11")])
def test_the_header_compiles_alone(compiler, language, standard):
    run(compiler, "-x", language, f"-std={standard}", "-pedantic", "-Wall", "-Wextra", "-Werror",
        "-fsyntax-only", HEADER)


def test_it_exports_what_the_header_declares_and_nothing_else(c_library):
    declared = set(re.findall(r"^\w.*\b(hdrb_\w+)\(", HEADER.read_text(), re.M))
    exported = run("nm", "-D", "--defined-only", "--format=just-symbols", c_library).stdout.split()
    assert "hdrb_meter_feed" in declared and set(exported) == declared


def test_it_has_a_soname_and_needs_no_framework(c_library):
    dynamic = run("readelf", "-d", c_library).stdout
    assert "[libhdrbrightness.so.0]" in dynamic
    needed = set(re.findall(r"NEEDED.*\[lib([a-z+_]+)", dynamic))
    assert {"hwy"} <= needed <= {"hwy", "fmt", "z", "stdc++", "m", "gcc_s", "c", "pthread"}


def test_the_example_meters_avframes_by_their_own_tags(meter_avframe, film):
    done = run(meter_avframe, film)
    hdrbrightness("scan", film, "--json", "a.json")
    jumps, summary = load("a.json")["jumps"], load("a.json")["summary"]
    assert [line for line in done.stdout.splitlines() if "IL" not in line] == [
        f"brighter by {jumps[0]['peak-stops']:.1f} stops at frame 100",
        f"darker by {-jumps[1]['peak-stops']:.1f} stops at frame 175",
        f"MaxCLL {summary['max-cll']:.0f}, MaxFALL {summary['max-fall']:.0f}"]
    assert done.stderr == ""


def test_the_example_shows_warnings_and_errors(meter_avframe):
    untagged = run(meter_avframe, make_video("a.mp4", *X264, frames=3, tagged=False))
    assert untagged.stderr.count("does not state its transfer") == 1
    assert "missing.mp4" in run(meter_avframe, "missing.mp4", status=1).stderr


def test_the_manuals_programs(c_library):
    first, second = re.findall("```c\n(.*?)```", (ROOT / "docs/c.md").read_text(), re.S)
    assert second in (ROOT / "docs/examples/meter_avframe.c").read_text()
    Path("first.c").write_text(first)
    run("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", f"-I{HEADER.parent}", "first.c", "-o",
        "first", f"-L{c_library.parent}", f"-Wl,-rpath,{c_library.parent}", "-lhdrbrightness")
    done = run("./first")
    assert (done.stdout, done.stderr) == ("IL 6.53\n", "")  # half of PQ's signal is 92.2 cd/m²
