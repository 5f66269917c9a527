"""Names, pipes, sequences, the network, and the fallback."""

import os
import shutil
import socket
import struct
import subprocess
from pathlib import Path

import pytest
from command import hdrbrightness, load, refusal, run
from media import X264, make_video, needs_ffmpeg_with
from samples import FRAMES, h264, hevc, remux, scan, video, web_server

HLS = ["-hls_time", 0.1, "-hls_playlist_type", "vod"]


def frames_in(source, *options, **how):
    return len(scan(source, *options, **how)["rows"])


@pytest.mark.parametrize("name", [
    "f_%03d.png", "100%.png", "pipe:0", "concat:a|b", "udp://127.0.0.1:9", "file:x.jpg"])
def test_a_file_that_exists_wins(name):
    video("f_%03d.png", frames=3)
    Path(name).parent.mkdir(exist_ok=True)
    shutil.copy("f_001.png", name)
    assert frames_in(name) == 1


def test_a_sequence_in_an_odd_place():
    Path("50%d off: a").mkdir()
    for number in range(8, 12):
        video("a.png", frames=1)
        os.rename("a.png", f"50%d off: a/9%_{number}.png")
    assert frames_in("50%d off: a/9%%_%d.png") == 4


def test_a_sequence_with_a_frame_missing_or_cut_short():
    video("f_%03d.png")
    os.truncate("f_004.png", os.path.getsize("f_004.png") // 2)
    done = hdrbrightness("scan", "f_%03d.png", "--json", "a.json", status=1)
    assert "f_004.png" in done.stderr and load("a.json")["summary"]["frames"] == 3
    os.truncate("f_004.png", 0)
    assert "f_004.png: the file is empty" in hdrbrightness("scan", "f_%03d.png", status=1).stderr
    os.remove("f_004.png")
    assert "f_004.png is missing" in refusal("scan", "f_%03d.png")
    assert "none matches" in refusal("scan", "g_%03d.png")


@pytest.mark.parametrize("name", ["a.mp4", "a.h265", "a.ts"])
def test_a_pipe(name):
    video(name, *hevc(), frames=30, size=(640, 360))
    assert "30 frames" in run("sh", "-c", f"cat {name} | hdrbrightness scan -").stdout


@pytest.mark.parametrize("kind, count", [("png", 3), ("dpx", 3), ("tif", 1)])
def test_pictures_in_a_pipe(kind, count):
    video(f"%d.{kind}", frames=count)
    assert f" {count} frame" in run("sh", "-c", f"cat *.{kind} | hdrbrightness scan -").stdout


def test_a_pipe_with_the_index_at_its_end_or_with_nothing():
    data = bytearray(Path(video("a.mov", "-c:v", "v210", chroma="422")).read_bytes())
    # As a camera writes it: reserved space, and then an mdat box with a 64-bit length.
    reserved = struct.pack(">I4s5000x", 5008, b"free")
    table = data.rindex(b"stco") + 8
    for at in range(table + 4, table + 4 + 4 * struct.unpack_from(">I", data, table)[0], 4):
        struct.pack_into(">I", data, at, struct.unpack_from(">I", data, at)[0] + len(reserved))
    at = data.index(b"wide") - 4  # these eight bytes are room for the longer header
    length, = struct.unpack_from(">I", data, at + 8)
    data[at:at + 16] = reserved + struct.pack(">I4sQ", 1, b"mdat", length + 8)
    Path("a.mov").write_bytes(data)
    assert f"{FRAMES} frames" in run("sh", "-c", "cat a.mov | hdrbrightness scan -").stdout
    assert "empty" in refusal("scan", "-", stdin=subprocess.DEVNULL)


@pytest.mark.parametrize("name, options", [
    ("a.mp4", []), ("a.mkv", []), ("a.m3u8", HLS), ("a.mpd", [])])
def test_http(name, options):
    video(name, *h264(), *options)
    with web_server() as server:
        assert frames_in(f"{server.url}/moved/{name}") == FRAMES


def test_a_file_that_is_cut_short_on_the_server():
    video("a.mkv", *h264(), frames=60)
    os.truncate("a.mkv", os.path.getsize("a.mkv") * 3 // 4)
    with web_server() as server:
        assert "truncated" in hdrbrightness("scan", f"{server.url}/a.mkv", status=1).stderr


@pytest.mark.parametrize("name, options, segment", [
    ("a.m3u8", HLS, "a1.ts"), ("a.mpd", ["-seg_duration", 0.2], "chunk-stream0-00002.m4s")])
def test_a_missing_segment(name, options, segment):
    video(name, *h264(), *options, frames=20)
    os.remove(segment)
    error = hdrbrightness("scan", name, status=1).stderr
    assert segment in error or "the segment at 0:00:00.200" in error  # FFmpeg 5 hides its name


@pytest.mark.parametrize("name, options, old", [
    ("a.m3u8", HLS, "a0.ts"), ("a.mpd", [], "init-stream"), ("a.mpd", [], "chunk-stream")])
def test_a_local_playlist_opens_no_network_address(name, options, old):
    video(name, *h264(), *options)
    with web_server() as server:
        Path(name).write_text(Path(name).read_text().replace(old, f"{server.url}/{old}"))
        assert "network" in hdrbrightness("scan", name, status=1).stderr
        assert server.requests == []


@pytest.mark.parametrize("name, options, old", [("a.m3u8", HLS, "a0.ts"), ("a.mpd", [], "init-")])
def test_a_remote_playlist_opens_no_file(name, options, old):
    video(name, *h264(), *options, frames=5)
    Path(name).write_text(Path(name).read_text().replace(old, f"file://{Path.cwd()}/{old}"))
    with web_server() as server:
        refusal("scan", f"{server.url}/{name}")


def assert_no_secrets(url, status):
    done = hdrbrightness("scan", url, "--log", "out.log", "--json", "out.json", "--html",
                         "out.html", status=status, env={**os.environ, "GST_DEBUG": "hdr*:9"})
    written = "".join(path.read_text() for path in Path().glob("out.*"))
    assert "127.0.0.1" in done.stdout + done.stderr
    for secret in ["alice", "hunter2", "s3cr3t"]:
        assert secret not in done.stdout + done.stderr + written


@pytest.mark.parametrize("name, status", [
    ("a.mkv", 0), ("missing.mkv", 1), ("a.m3u8", 1), ("noise.bin", 1)])
def test_a_signed_url_stays_secret(name, status):
    remux(video("a.mkv", *h264()), "a.m3u8", *HLS)
    Path("a.m3u8").write_text(Path("a.m3u8").read_text().replace("a1.ts", "gone.ts?k=s3cr3t"))
    Path("noise.bin").write_bytes(bytes(range(1, 256)) * 20)
    with web_server() as server:
        url = server.url.replace("//", "//alice:hunter2@")
        assert_no_secrets(f"{url}/{name}?signature=s3cr3t&x=1", status)
        assert server.requests[0].endswith("?signature=s3cr3t&x=1")


@pytest.mark.parametrize("name", ["a.mp4", "a.ts"])
def test_parts_of_one_url_join_under_any_signature(name):
    make_video(name, *X264, frames=100)
    with web_server() as server:
        for part in [1, 2]:
            hdrbrightness("scan", f"{server.url}/ranges/{name}?signature={part}", "--part",
                          f"{part}/2", "--log", f"{part}.log")
    assert "100 frames" in hdrbrightness("report", "1.log", "2.log").stdout


@needs_ffmpeg_with("srt", "-protocols")
def test_an_srt_passphrase_stays_secret():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        url = f"srt://127.0.0.1:{probe.getsockname()[1]}"
        assert_no_secrets(f"{url}?passphrase=s3cr3t", 1)  # too short
    video("a.ts", *hevc(), frames=25)
    with subprocess.Popen(
            ["ffmpeg", "-v", "quiet", "-re", "-i", "a.ts", "-c", "copy", "-f", "mpegts",
             f"{url}?mode=listener&passphrase=s3cr3t-s3cr3t&linger=1"]) as sender:
        try:
            assert_no_secrets(f"{url}?passphrase=s3cr3t-s3cr3t&connect_timeout=30000", 0)
        finally:
            sender.kill()
    assert load("out.json")["source"] == url and load("out.json")["summary"]["frames"] > 0


def test_a_scheme_that_only_gstreamer_has():
    url = "testbin://video,num-buffers=5"
    assert frames_in(url) == 5
    assert "cannot seek" in refusal("scan", url, "--part", "1/2")


def test_a_damaged_mxf_header_is_kept_from_the_fallback():
    data = Path(video("a.mxf", "-c:v", "mpeg2video", "-pix_fmt", "yuv420p")).read_bytes()
    descriptor_key = bytes.fromhex("060e2b34025301010d01010101015100")  # SMPTE ST 381, MPEG video
    Path("a.mxf").write_bytes(data.replace(descriptor_key, descriptor_key[:-2] + b"\xd1\0"))
    line = refusal("scan", "a.mxf")
    assert "MXF header may be damaged" in line and "GStreamer" not in line


def test_a_fallback_that_stalls():
    assert "no frame for 10 seconds" in refusal("scan", "appsrc://")
