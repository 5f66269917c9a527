"""Deliveries with one planted fault each, against a specification."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from command import ROOT, hdrbrightness, load, refusal, run
from flat_video import HLG, PQ, SDR, luma_video
from media import ffmpeg

HOUSE = """
[signal]
transfer = "pq"
primaries = "bt2020"
matrix = "bt2020"
range = "narrow"
bits = [10, 12]
size = "64x32"
frame-rate = [25, 50]
static-metadata = true

[limits]
out-of-range-area = 1
outside-p3-area = 1

[longest]
black = 0.4
freeze = 0.4
"""
CHECKS = ["transfer", "primaries", "matrix", "range", "bits", "used-bits", "size", "frame-rate",
          "static-metadata", "tags", "out-of-range-area", "outside-p3-area", "black", "freeze",
          "max-cll", "max-fall", "mastering-peak", "complete"]


def moving(frames=50, width=64):
    """Y′CbCr 4:4:4 at 10 bits. Its brightest grey is code 573, which is 203.7 cd/m² in PQ."""
    planes = np.full((frames, 3, 32, width), 512)
    planes[:, 0] = np.random.default_rng(1).integers(300, 574, (frames, 32, width))
    return planes


def changed(frames, codes, columns=64):
    planes = moving()
    planes[frames, :, :, :columns] = np.reshape(codes, (3, 1, 1))
    return planes


def frozen(first, end):
    planes = moving()
    planes[first:end] = planes[first]
    return planes


def deliver(path, planes=None, *options, light="204,70", peak=1000, rate=25, tags=PQ, colours="tv"):
    planes = moving() if planes is None else planes
    display = f"G(8500,39850)B(6550,2300)R(35400,14600)WP(15635,16450)L({peak * 10000},1)"
    metadata = f":master-display={display}:max-cll={light}" if light else ""
    tags = [*tags, "-color_range", colours]
    ffmpeg(*tags, "-f", "rawvideo", "-pix_fmt", "yuv444p10le", "-s", f"{planes.shape[3]}x32",
           "-r", rate, "-i", "-", *tags, "-c:v", "libx265", "-preset", "ultrafast", "-x265-params",
           f"log-level=none:lossless=1:keyint=10:pools=1{metadata}", *options, path,
           input=planes.astype("<u2").tobytes())
    return path


@pytest.fixture(autouse=True)
def house(in_empty_folder):
    Path("house.toml").write_text(HOUSE)


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    return deliver(tmp_path_factory.mktemp("spec") / "good.mp4", None, "-movflags", "+faststart")


def checks_of(*arguments, spec="house.toml", status=3):
    hdrbrightness(*arguments, "--spec", spec, "--json", "a.json", status=status)
    return {check["check"]: check for check in load("a.json")["checks"]}


def with_result(result, checks):
    return {name for name, check in checks.items() if check["result"] == result}


def test_a_good_delivery_meets_it(good):
    checks = checks_of("scan", good, status=0)
    assert list(checks) == CHECKS and with_result("pass", checks) == set(CHECKS)
    assert checks["bits"] == {"check": "bits", "result": "pass", "expected": "10 or 12",
                              "found": "10"}
    text = hdrbrightness("scan", good, "--spec", "house.toml").stdout
    assert "Meets this specification: house.toml" in text and "complian" not in text


BT709_PRIMARIES = ["-color_primaries", "bt709", *PQ[2:]]
FAULTS = [
    ("primaries", None, lambda: deliver("a.mp4", tags=BT709_PRIMARIES)),
    ("range", None, lambda: deliver("a.mp4", colours="pc")),
    ("frame-rate", None, lambda: deliver("a.mp4", rate=30)),
    ("size", None, lambda: deliver("a.mp4", moving(width=72))),
    ("used-bits", None, lambda: deliver("a.mp4", moving() // 4 * 4)),
    ("static-metadata", None, lambda: deliver("a.mp4", light=None)),
    ("static-metadata", None, lambda: deliver("a.mp4", light="204,205")),
    ("max-cll", 20, lambda: deliver("a.mp4", changed(20, [575, 512, 512], 1))),
    ("max-fall", 0, lambda: deliver("a.mp4", light="204,50")),
    ("mastering-peak", 0, lambda: deliver("a.mp4", peak=193)),
    ("out-of-range-area", 30, lambda: deliver("a.mp4", changed(slice(30, 35), [16, 512, 512], 8))),
    ("outside-p3-area", 25, lambda: deliver("a.mp4", changed(slice(25, 30), [380, 412, 384], 8))),
    ("black", 10, lambda: deliver("a.mp4", changed(slice(10, 21), [64, 512, 512]))),
    ("freeze", 15, lambda: deliver("a.mp4", frozen(15, 26))),
]


@pytest.mark.parametrize("name, frame, make", FAULTS, ids=[fault[0] for fault in FAULTS])
def test_one_fault_fails_one_check(name, frame, make):
    checks = checks_of("scan", make(), "--log", "a.log")
    assert with_result("fail", checks) == {name} and with_result("unchecked", checks) == set()
    assert checks[name].get("stream-time") == (None if frame is None else frame * 40_000_000)
    assert checks_of("report", "a.log") == checks


@pytest.mark.parametrize("make", [
    lambda: deliver("a.mp4", changed(slice(10, 20), [64, 512, 512])),
    lambda: deliver("a.mp4", changed(np.r_[:15, 35:50], [64, 512, 512])),
    lambda: deliver("a.mp4", frozen(15, 25)),
    lambda: deliver("a.mp4", light="203,70"),
    lambda: deliver("a.mp4", peak=195),
], ids=["short black", "black at the ends", "short freeze", "rounded down", "within 5%"])
def test_what_is_just_allowed(make):
    checks_of("scan", make(), status=0)


def test_eight_bits_and_nothing_but_black():
    checks = checks_of("scan", deliver("a.mp4", changed(slice(50), [64, 512, 512]),
                                       "-pix_fmt", "yuv420p"))
    assert with_result("fail", checks) == {"bits", "used-bits", "black"}


def test_tags_must_be_stated_and_agree_whatever_the_user_overrides(good):
    ffmpeg("-i", good, "-c", "copy", *SDR, "disagree.mp4")
    assert with_result("fail", checks_of("scan", "disagree.mp4")) == {"tags"}
    checks = checks_of("scan", deliver("untagged.mp4", tags=PQ[:2] + PQ[4:]), "--transfer", "pq")
    assert with_result("fail", checks) == {"tags", "transfer"}
    assert checks["transfer"]["found"] == "not stated"


def test_a_crop_does_not_change_the_size(good):
    assert checks_of("scan", good, "--crop-left", "2")["size"]["result"] == "pass"


def test_a_format_that_changes_fails_where_it_does():
    deliver("a.h265")
    deliver("b.h265", tags=HLG)
    Path("c.h265").write_bytes(Path("a.h265").read_bytes() + Path("b.h265").read_bytes())
    check = checks_of("scan", "c.h265")["transfer"]
    assert (check["result"], check["found"], check["frame"]) == ("fail", "hlg", 50)


def test_a_truncated_file_fails_and_passes_nothing(good):
    Path("cut.mp4").write_bytes(good.read_bytes()[:100_000])
    checks = checks_of("scan", "cut.mp4")
    assert with_result("fail", checks) == {"complete"} and with_result("pass", checks) == set()


def test_lost_frames_fail(good):
    ffmpeg("-i", good, "-vf", r"select=not(between(n\,20\,22))", "-vsync", "passthrough",
           "-c:v", "libx264", "-preset", "ultrafast", "a.ts")
    check = checks_of("scan", "a.ts")["complete"]
    assert (check["result"], check["found"], check["frame"]) == ("fail", "3 missing frames", 20)
    ffmpeg("-i", good, "-c", "copy", "b.ts")
    with open("b.ts", "ab") as file:
        file.write(b"G\x1f\xff\x10" + bytes(50))
    assert "truncated" in checks_of("scan", "b.ts")["complete"]["found"]


def test_limits_add_to_it(good):
    checks = checks_of("scan", good, "--limits", "max-rgb=100,jump=4,out-of-range-area=2")
    assert with_result("fail", checks) == {"max-rgb"}
    assert checks["jump"]["result"] == "pass"
    assert checks["out-of-range-area"]["expected"] == "at most 1% and at most 2%"
    assert with_result("unchecked", checks_of("scan", good, "--limits", "jump=1")) == {"jump"}


def test_parts_give_the_checklist_of_the_whole_and_none_meets_it_alone():
    video = deliver("a.mp4", frozen(18, 32))
    for part in "12":
        checks = checks_of("scan", video, "--part", f"{part}/2", "--log", part)
        assert with_result("unchecked", checks) == set(CHECKS)
    joined = checks_of("report", "1", "2")
    assert with_result("fail", joined) == {"freeze"} and joined == checks_of("scan", video)


def test_what_a_log_lacks_is_unchecked(good):
    hdrbrightness("scan", good, "--log", "plain.log")
    lacking = {"used-bits", "out-of-range-area", "outside-p3-area", "mastering-peak"}
    assert with_result("unchecked", checks_of("report", "plain.log")) == lacking
    run("gst-launch-1.0", "hdrvideosrc", f"location={good}", "!", "hdrbrightness",
        "location=element.log", "!", "fakesink")
    checks = checks_of("report", "element.log")
    assert with_result("unchecked", checks) == lacking | {"tags", "freeze"}
    assert "Not shown to meet" in hdrbrightness("report", "element.log", "--spec", "house.toml",
                                                status=3).stdout
    hdrbrightness("scan", good, "--log", "rows.log", "--row-step", "2")
    assert {"max-cll", "max-fall"} <= with_result("unchecked", checks_of("report", "rows.log"))


def test_the_log_of_an_earlier_release_cannot_meet_it():
    log = min((ROOT / "tests/fixtures").glob("**/*.log"))
    assert {"bits", "used-bits", "tags"} <= with_result("unchecked", checks_of("report", log))


def test_a_failure_has_its_timecode_its_marker_and_its_picture():
    name = "<b>&\x1b{{title}}.toml"
    shutil.copy("house.toml", name)
    video = deliver("a.mov", frozen(15, 26), "-timecode", "10:00:00:00", light="150,70")
    done = hdrbrightness("scan", video, "--spec", name, "--json", "a.json", "--edl", "a.edl",
                         "--html", "a.html", status=3)
    [freeze] = [check for check in load("a.json")["checks"] if check["check"] == "freeze"]
    assert freeze["timecode"] == "10:00:00:15" and load("a.json")["specification"] == name
    assert re.search(r"FAIL +freeze +0.44 s.*10:00:00:15", done.stdout, re.S)
    assert "\x1b" not in done.stdout
    edl = Path("a.edl").read_text()
    assert "* LOC: 10:00:00:15 RED     Fails freeze" in edl and "150 cd/m2" in edl
    section = Path("a.html").read_text().split("<main>\n")[1].split("</section>")[0]
    assert section.startswith('<section id="checks"') and "&lt;b&gt;&amp;" in section
    assert re.search("freeze.*10:00:00:15.*<img", section)


def test_several_files_end_with_a_line_each(good):
    deliver("b.mp4", moving() // 4 * 4, rate=30)
    Path("c.mp4").write_text("not a video")
    done = hdrbrightness("scan", good, "b.mp4", "c.mp4", "--spec", "house.toml", status=1)
    assert [line.split(None, 1) for line in done.stdout.splitlines()[-3:]] == [
        ["meets", str(good)], ["unmet", "b.mp4: fails used-bits, frame-rate"], ["failed", "c.mp4"]]


@pytest.mark.parametrize("spec, tags", [("hdr10", PQ), ("hlg", HLG), ("sdr", SDR)])
def test_the_installed_ones(spec, tags):
    video = deliver("a.mp4", tags=tags, light="204,70" if spec == "hdr10" else None)
    for other in ["hdr10", "hlg", "sdr"]:
        hdrbrightness("scan", video, "--spec", other, status=0 if other == spec else 3)
    # Each line that is commented out is right too.
    text = (ROOT / "data/specs" / f"{spec}.toml").read_text()
    Path("copy.toml").write_text(re.sub(r"(?m)^# (\S+ = )", r"\1", text))
    assert {"size", "frame-rate", "black", "freeze"} <= set(
        checks_of("scan", video, spec="copy.toml"))


def test_wrong_usage(good):
    Path("bad.toml").write_text("[signal]\n\nprimarys = 'bt2020'\n")
    said = refusal("scan", good, "--spec", "bad.toml", status=2)
    assert "bad.toml: line 3: [signal] has no key 'primarys'; the nearest is 'primaries'" in said
    assert "once" in refusal("scan", good, "--spec", "hlg", "--spec", "sdr", status=2)
    assert "row-step" in refusal("scan", good, "--spec", "hlg", "--row-step", "2", status=2)
    refusal("scan", good, "--spec", "house.toml", "--json", "house.toml", "--force", status=2)
    assert Path("house.toml").read_text() == HOUSE


@pytest.mark.parametrize("encoding", [
    ["-c:v", "libx265", "-preset", "veryfast", "-x265-params", "log-level=none:keyint=15:pools=1"],
    ["-c:v", "libx264", "-preset", "veryfast", "-g", 15, "-pix_fmt", "yuv420p"],
], ids=["hevc", "h264"])
def test_a_freeze_that_was_then_compressed(encoding):
    rows, columns = np.mgrid[:180, :320]
    grain = np.random.default_rng(1).normal(0, 3, rows.shape)
    pictures = [450 + 150 * np.sin((columns + 3 * shift) / 19) * np.cos(rows / 13) + grain
                for shift in [*range(10), *[10] * 50, *range(11, 20)]]
    Path("freeze.toml").write_text("[longest]\nfreeze = 1")
    video = luma_video("a.mp4", pictures, *encoding)
    check = checks_of("scan", video, spec="freeze.toml")["freeze"]
    assert check["result"] == "fail" and 10 <= check["frame"] <= 20


def test_no_real_clip_freezes(clips):
    Path("freeze.toml").write_text("[longest]\nfreeze = 0.2")
    for name in ["pq_av1_mdcv_clli.mp4", "sdr_untagged_422_10.mp4"]:  # the steadiest
        assert checks_of("scan", clips / name, "--limits", "il=-20", spec="freeze.toml")[
            "freeze"]["result"] == "pass"


@pytest.mark.parametrize("option, value", [
    ("--range", "full"), ("--transfer", "hlg"), ("--crop-top", "8"), ("--frame-rate", "200")])
def test_an_option_that_could_hide_a_fault_lets_no_check_of_light_pass(good, option, value):
    scanned = checks_of("scan", good, option, value, "--log", "a.log")
    assert {"out-of-range-area", "black", "freeze"} <= with_result("unchecked", scanned)
    assert {"range", "size", "complete"} <= with_result("pass", scanned)
    assert checks_of("report", "a.log") == scanned


def test_options_that_say_what_the_file_does_change_nothing(good):
    checks_of("scan", good, "--range", "tv", "--transfer", "pq", "--frame-rate", "25", status=0)
    assert with_result("unchecked", checks_of("scan", good, "--black-floor", "1e-6")) == {"black"}


def test_a_logs_own_settings_do_not_weaken_a_specification():
    deliver("a.mp4", changed(slice(20, 23), [500, 1019, 4]))
    hdrbrightness("scan", "a.mp4", "--metrics", "signal", "--limit-hold", "5", "--log", "a.log")
    assert checks_of("report", "a.log")["out-of-range-area"]["result"] == "fail"
    assert checks_of("report", "a.log", "--limit-hold", "5")["out-of-range-area"][
        "result"] == "pass"
