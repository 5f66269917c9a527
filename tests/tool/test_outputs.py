"""Outputs are what their names say, and destroy nothing."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from command import hdrbrightness, load, refusal, run
from flat_video import LOSSLESS_HEVC, luma_video
from long_log import write_log
from media import ffmpeg

TEXT_OUTPUTS = ["--csv", "--json", "--html", "--edl", "--shots", "--st2094-40"]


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
