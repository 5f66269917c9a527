"""Outputs destroy nothing, and the command takes what people type."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from command import ROOT, hdrbrightness, load, log_lines, refusal, rows, run
from flat_video import HLG, LOSSLESS_HEVC, flat_video, luma_video
from long_log import write_log
from media import ffmpeg

TEXT_OUTPUTS = ["--csv", "--json", "--html", "--edl", "--shots", "--st2094-40"]


@pytest.fixture(scope="module")
def clip(tmp_path_factory):
    return flat_video(tmp_path_factory.mktemp("clip") / "clip.mp4", [300, 300, 573, 573])


def probe(path):
    return json.loads(run("ffprobe", "-v", "error", "-count_frames", "-show_streams",
                          "-show_format", "-of", "json", path).stdout)


@pytest.mark.parametrize("option", [*TEXT_OUTPUTS, "--log"])
def test_text_does_not_replace_media(clip, option):
    shutil.copy(clip, "a.mp4")
    assert "--force" in refusal("scan", option, "a.mp4", clip, status=2)
    assert Path("a.mp4").read_bytes() == clip.read_bytes()
    hdrbrightness("scan", option, "a.mp4", clip, "--force")
    hdrbrightness("scan", option, "a.mp4", clip)  # over its own kind


@pytest.mark.parametrize("content", [
    b"YUV4MPEG2 W2 H2 F25:1 C444\nFRAME\n" + b"x" * 12, b"#EXTM3U\na.ts\n",
    b'<?xml version="1.0"?>\n<MPD/>\n', b"\x80" * 100_000], ids=["y4m", "hls", "dash", "raw"])
def test_media_that_looks_like_text(clip, content):
    Path("video").write_bytes(content)
    assert "--force" in refusal("scan", clip, "--json", "video", status=2)


@pytest.mark.parametrize("packed", [False, True])
def test_only_a_log_replaces_a_log(clip, packed):
    write_log("1.log", [1, 2])
    write_log("2.log", [3, 4])
    if packed:
        Path("1.log").write_bytes(gzip.compress(Path("1.log").read_bytes()))
    before = Path("1.log").read_bytes()
    for arguments in [["report", "--html", "1.log", "2.log"],
                      ["playlist", "--json", "1.log", "2.log"],
                      ["scan", clip, "--preview", "1.log"], ["demo", "1.log"]]:
        assert "is a log" in refusal(*arguments, status=2)
    refusal("scan", "2.log", "--log", "1.log")  # fails before its first frame
    assert Path("1.log").read_bytes() == before
    hdrbrightness("scan", clip, "--log", "1.log")


def test_a_forgotten_name_is_not_taken_from_the_next_option(clip):
    assert "--json needs a value" in refusal("scan", clip, "--json", "--quiet", status=2)
    refusal("demo", "--", "--a.mp4", status=2)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("name, container, codec", [
    ("a.mp4", "isom", "h264"), ("a.MOV", "qt", "h264"), ("a.mkv", "matroska", "h264"),
    ("a.webm", "webm", "vp9")])
def test_a_preview_is_what_its_name_says_and_keeps_a_video_from_elsewhere(clip, name, container,
                                                                          codec):
    hdrbrightness("scan", clip, "--preview", name)
    assert hdrbrightness("scan", clip, "--preview", name).stderr == ""
    assert [path.name for path in Path().iterdir()] == [name]
    stream = probe(name)["streams"][0]
    assert (stream["codec_name"], stream["nb_read_frames"]) == (codec, "4")
    assert container.encode() in Path(name).read_bytes()[:64]

    ffmpeg("-i", name, "-c", "copy", f"edited-{name}")
    edited = Path(f"edited-{name}").rename(name).read_bytes()
    done = hdrbrightness("scan", clip, "--preview", name)
    [kept] = Path().glob("a-*Z.*")
    assert kept.read_bytes() == edited and kept.name in done.stderr


def test_a_log_that_cannot_be_made_stops_the_scan_at_once(clip):
    assert "no/a.log" in refusal("scan", clip, "--log", "no/a.log", "--json", "a.json")
    assert not Path("a.json").exists()


def test_another_extension_is_mentioned(clip):
    assert "written as MP4" in hdrbrightness("scan", clip, "--preview", "a.avi").stderr


@pytest.mark.parametrize("name, height, encoding", [
    ("a.mov", 486, ["-vf", "setfield=tff", "-c:v", "prores_ks", "-flags", "+ildct"]),
    ("a.ts", 96, [*LOSSLESS_HEVC[:-1], LOSSLESS_HEVC[-1] + ":interlace=tff"])],
    ids=["interlaced", "field-coded"])
@pytest.mark.parametrize("options", [[], ["--false-colour"]], ids=["plain", "false-colour"])
def test_previews_of_interlaced_video(name, height, encoding, options):
    luma_video(name, [np.full((height, 720), 500)] * 4, *encoding)
    hdrbrightness("scan", name, "--preview", "b.mp4", *options)
    assert probe("b.mp4")["streams"][0]["nb_read_frames"] == "4"


def test_a_preview_that_cannot_start_costs_nothing_else(clip):
    hdrbrightness("scan", clip, "--preview", "no/folder.mp4", "--json", "a.json", status=1)
    assert load("a.json")["summary"]["frames"] == 4 and not load("a.json")["partial"]


def test_only_pq_has_lines_for_an_encoder():
    flat_video("hlg.mp4", [500], tags=HLG)
    assert "x265" not in hdrbrightness("scan", "hlg.mp4").stdout


@pytest.mark.parametrize("typed, expected", [
    ("--transfer SMPTE2084 --range TV --matrix bt2020nc",
     {"transfer": "pq", "range": "narrow", "matrix": "bt2020"}),
    ("--Transfer=arib-std-b67 --range pc --frame-rate 29.97",
     {"transfer": "hlg", "range": "full", "frame-rate": "30000/1001"}),
    ("--transfer bt709 --range Limited --frame-rate 23.976 --primaries BT.709",
     {"transfer": "bt1886", "range": "narrow", "frame-rate": "24000/1001", "primaries": "bt709"}),
    ("--frame-rate 12.5 --metrics Scaled --method LUMA",
     {"frame-rate": "25/2", "metrics": "scaled", "method": "luma"}),
    ("--frame-rate 30.0", {"frame-rate": "30/1"})])
def test_ordinary_spellings(clip, typed, expected):
    hdrbrightness(clip, "--LOG", "Upper.log", *typed.split())
    assert expected.items() <= log_lines("Upper.log")[0]["settings"].items()


def test_the_help_has_the_version_and_the_order_of_the_words():
    assert "hdrbrightness scan FILE|URL… [OPTION…]" in hdrbrightness("scan", "--help").stdout
    assert "before the options" in refusal("--quiet", "report", "a.log", status=2)
    assert "--version" in hdrbrightness("--help").stdout


def test_a_gzipped_log_has_the_same_limits():
    write_log("a.log", range(10))
    text = Path("a.log").read_bytes()
    Path("a.log.gz").write_bytes(gzip.compress(text[:999]) + gzip.compress(text[999:]))
    assert hdrbrightness("report", "a.log.gz", "--csv", "-").stdout == hdrbrightness(
        "report", "a.log", "--csv", "-").stdout
    packed = gzip.compress(text)
    Path("short.gz").write_bytes(packed[:-30])
    assert "partial" in hdrbrightness("report", "short.gz").stderr
    Path("damaged.gz").write_bytes(packed[:-8] + bytes(4) + packed[-4:])
    assert "gzip data is damaged" in refusal("report", "damaged.gz")
    Path("huge.gz").write_bytes(gzip.compress(text + b"x" * 20_000_000))
    assert "longer than 1 MB" in refusal("report", "huge.gz")


def test_a_later_releases_fields_reach_the_outputs_as_text():
    later = {"note": '=HYPERLINK("x"),\nend', "flag": True, "count": 2 ** 40,
             "box": {"x": [1, 2.5]}}
    lines = [{**line, **later} if "frame" in line else line
             for line in log_lines(ROOT / "tests/fixtures/version-1.log")]
    Path("a.log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    hdrbrightness("report", "a.log", "--csv", "a.csv", "--json", "a.json")
    assert later.items() <= load("a.json")["jumps"][0].items()
    assert list(rows("a.csv")[0].items())[-4:] == [
        ("note", "'" + later["note"]), ("flag", "true"), ("count", str(2 ** 40)),
        ("box", '{"x":[1,2.5]}')]


def test_a_released_logs_url_loses_its_secrets():
    lines = log_lines(ROOT / "tests/fixtures/version-1.log")
    lines[0]["source"] = "srt://user@127.0.0.1:9000?passphrase=hush"
    Path("a.log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    done = hdrbrightness("report", "a.log", "--json", "json", "--html", "html", "--edl", "edl")
    written = [Path(name).read_text() for name in ["json", "html", "edl"]]
    for text in [done.stdout, done.stderr, *written]:
        assert "hush" not in text and "user@" not in text


@pytest.mark.parametrize("words, offered", [
    (["pl"], ["playlist"]), (["report", "--fr"], ["--from"]), (["a.mp4", "--st2"], ["--st2094-40"]),
    (["scan", "--transfer", "h"], ["hlg"]), (["scan", "--range", "=", "f"], ["full"]),
    (["scan", "--json", "a"], [])])
def test_bash_completion(words, offered):
    script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              '_hdrbrightness "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"')
    done = run("bash", "-c", script, ROOT / "gst/tool/completion.bash", "hdrbrightness", *words)
    assert done.stdout.split() == offered
