"""Scans in parts, and their joining."""

import json
import shutil
import struct
from pathlib import Path

import pytest
from command import hdrbrightness, load, log_lines, refusal, run
from media import X264, X265, ffmpeg, make_video

# Bursts of frames, with gaps of up to three seconds.
VARIABLE_RATE = ["-vf", r"select=lt(mod(n\,100)\,25)*gt(mod(n\,7)\,1)", "-vsync", "vfr"]


def scan_parts(video, count, *options):
    logs = [f"{part}.log" for part in range(1, count + 1)]
    for part, log in enumerate(logs, 1):
        hdrbrightness("scan", video, "--part", f"{part}/{count}", "--log", log, *options)
    return logs


def assert_parts_equal_whole(video, count):
    hdrbrightness("scan", video, "--csv", "whole.csv", "--json", "whole.json")
    logs = scan_parts(video, count)
    hdrbrightness("report", *reversed(logs), "--csv", "joined.csv", "--json", "joined.json")
    for kind in ["csv", "json"]:
        assert Path(f"joined.{kind}").read_text() == Path(f"whole.{kind}").read_text()
    return [sum("frame" in line for line in log_lines(log)) for log in logs]


@pytest.mark.parametrize("container", ["mp4", "mkv", "ts"])
@pytest.mark.parametrize("codec", [X264, X265], ids=["h264", "hevc"])
def test_open_gops(container, codec):
    frames = assert_parts_equal_whole(make_video(f"a.{container}", *codec, audio_s=10), 5)
    assert sum(frames) == 250 and max(frames) < 250 / 3


@pytest.mark.parametrize("container", ["mp4", "mkv"])
def test_a_variable_rate(container):
    assert_parts_equal_whole(make_video(f"a.{container}", *X264, *VARIABLE_RATE), 7)


@pytest.mark.parametrize("edit", [["-ss", 1.3], ["-itsoffset", 2]], ids=["trimmed", "delayed"])
def test_an_edit_list(film, edit):
    ffmpeg(*edit, "-i", film, "-an", "-c", "copy", "edited.mp4")
    assert_parts_equal_whole("edited.mp4", 4)


def test_more_parts_than_frames():
    assert sum(assert_parts_equal_whole(make_video("a.mp4", *X264, frames=3), 8)) == 3


def test_parts_beyond_the_last_picture():
    assert assert_parts_equal_whole(make_video("a.mkv", *X264, frames=40, audio_s=9), 3)[2] == 0


@pytest.mark.parametrize("name", [
    "pq_hevc_cup_cut.mp4", "hlg_dv84_iphone_rot.mp4", "sdr_untagged_422_10.mp4",
    "hlg_h264_8bit.ts"])
def test_real_clips(clips, name):
    assert_parts_equal_whole(clips / name, 3)


MPEG2 = ["-c:v", "mpeg2video", "-pix_fmt", "yuv420p", "-bf", 2]


@pytest.mark.parametrize("name, encoding", [
    ("a.mpg", MPEG2), ("a.mxf", MPEG2), ("a.avi", X264), ("a.flv", X264),
    ("a.webm", ["-c:v", "libvpx-vp9", "-deadline", "realtime", "-cpu-used", 8, "-g", 20]),
    ("a.y4m", ["-strict", -1]), ("f_%04d.png", ["-start_number", 1001]),
    ("a.m3u8", [*X264, "-hls_time", 1, "-hls_playlist_type", "vod"]),
    ("a.mpd", [*X264, "-seg_duration", 1])], ids=lambda value: value if "." in value else "")
def test_wherever_ffmpeg_can_seek(name, encoding):
    frames = assert_parts_equal_whole(make_video(name, *encoding, frames=120), 3)
    assert load("whole.json")["summary"]["corrupt-frames"] == 0
    assert sum(frames) == 120 and max(frames) < 60


@pytest.mark.parametrize("first, second", [
    ([*X264, "-output_ts_offset", 95441], None), (X264, X264),
    ([*X264, "-output_ts_offset", 500], X265),
    (X264, [*X264, "-mpegts_start_pid", 0x200, "-output_ts_offset", 4])],
    ids=["clock-wraps", "clock-jumps-back", "codec-changes", "pid-changes"])
def test_a_recording_with_a_splice(first, second):
    pieces = [Path(make_video("piece.ts", *encoding, frames=100)).read_bytes()
              for encoding in [first, second] if encoding]
    Path("a.ts").write_bytes(b"".join(pieces))
    frames = assert_parts_equal_whole("a.ts", 4)
    assert sum(frames) == 100 * len(pieces) and min(frames) > 0


def test_times_that_the_container_rounds():
    assert_parts_equal_whole(make_video("a.mkv", *X264, "-r", "30000/1001"), 3)


@pytest.mark.parametrize("duration_ms", [7100, 9800])
def test_a_source_that_runs_past_its_declared_duration(duration_ms):
    video = bytearray(Path(make_video("a.mkv", *X264)).read_bytes())
    at = video.index(b"\x44\x89\x88") + 3
    video[at:at + 8] = struct.pack(">d", duration_ms)
    Path("a.mkv").write_bytes(video)
    assert "250 frames" in hdrbrightness("scan", "a.mkv").stdout
    assert sum(assert_parts_equal_whole("a.mkv", 3)) == 250


def test_a_part_says_that_it_is_partial_and_may_come_from_a_redirection(film):
    with open(film) as video:
        done = hdrbrightness("scan", "-", "--part", "2/2", "--json", "-", stdin=video)
    report = json.loads(done.stdout)
    assert report["partial"] and report["summary"]["frames"] == 125


def test_a_source_that_cannot_seek(film):
    ffmpeg("-i", film, "-an", "-c", "copy", "bare.h265")
    ffmpeg("-i", film, "-an", "-c", "copy", "a.ts")
    assert "cannot seek" in refusal("scan", "bare.h265", "--part", "1/2")
    piped = run("sh", "-c", "cat a.ts | hdrbrightness scan - --part 2/2", status=1)
    assert "cannot seek" in piped.stderr


def test_logs_that_do_not_belong_together(film):
    logs = scan_parts(film, 3)

    def with_second(name):
        return refusal("report", logs[0], name, logs[2], "--csv", "a.csv")

    def second_part(video, part="2/3", *options):
        hdrbrightness("scan", video, "--part", part, "--log", "odd.log", *options)
        return "odd.log"

    assert "part 2/3" in refusal("report", logs[0], logs[2])
    assert "missing" in refusal("report", logs[0])
    shutil.copy(logs[0], "again.log")
    assert "part 1/3 is repeated: in 1.log and in again.log" in with_second("again.log")
    lines = Path(logs[1]).read_text().splitlines(keepends=True)
    Path("killed.log").write_text("".join(lines[:-5]))
    assert "killed.log: part 2/3 is unfinished" in with_second("killed.log")
    lead_in = json.loads(lines[1])
    lead_in["lead-in"]["stream-time"] += 40_000_000
    Path("late.log").write_text("".join([lines[0], json.dumps(lead_in) + "\n", *lines[2:]]))
    assert "late.log: part 2/3 does not begin where" in with_second("late.log")
    assert "odd.log is from another source" in with_second(second_part(make_video("b.mp4", *X264)))
    assert "transfer" in with_second(second_part(film, "2/3", "--transfer", "hlg"))
    assert "another number of parts" in with_second(second_part(film, "2/4"))
    assert not Path("a.csv").exists()

    shutil.copy(film, "moved.mp4")
    hdrbrightness("report", logs[0], second_part("moved.mp4", "2/3", "--n-threads", "1"), logs[2])
