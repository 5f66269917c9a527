"""Which stream is read, and which of its colour tags are believed."""

from pathlib import Path

import numpy as np
import pytest
from command import refusal
from media import ffmpeg, needs_ffmpeg_with
from samples import (AS_PQ, FRAMES, HEIGHT, HLG, PQ, SDR, WIDTH, add_png_chunk, encode, h264, hevc,
                     last_level, level, remux, scan, tags, video)

PRORES = ["-c:v", "prores_ks", "-profile:v", 3]
DNXHR = ["-c:v", "dnxhd", "-profile:v", "dnxhr_hqx"]
BT2020_SDR = tags("bt2020-10")
FULL_PQ = tags("smpte2084", value_range="pc")
RGB_CODES = (42000, 37000, 33000)


def check(source, *options, transfer="pq", full=False, frames=FRAMES, warning=None):
    report = scan(source, *options)
    matrix = "bt709" if transfer == "bt1886" else "bt2020"
    signal = report["signals"][-1]
    assert [signal[key] for key in ["transfer", "primaries", "matrix", "range"]] == [
        transfer, matrix, matrix, "full" if full else "narrow"]
    assert last_level(report) == pytest.approx(
        level(transfer=transfer, matrix=matrix, full=full), abs=0.002)
    assert len(report["rows"]) == frames
    messages = [found["message"] for found in report["warnings"]]
    assert len(messages) == bool(warning) and all(warning in text for text in messages), messages
    return report


def join(*paths):
    Path("joined.ts").write_bytes(b"".join(Path(path).read_bytes() for path in paths))
    return "joined.ts"


def prores(path, colour=PQ):
    stated = dict(zip(["color_trc", "color_primaries", "colorspace"], colour[1::2]))
    frame_tags = ["-vf", "setparams=" + ":".join(map("=".join, stated.items()))] if colour else []
    return video(path, *frame_tags, *PRORES, colour=colour, chroma="422")


@pytest.mark.parametrize("name, chroma, encoding", [
    ("hevc.mp4", "420", hevc()), ("hevc.h265", "420", hevc()), ("h264.h264", "420", h264()),
    ("h264.flv", "420", h264()), ("hevc.m2ts", "420", hevc()), ("prores.mov", "422", PRORES),
    ("alpha.mov", "444", ["-c:v", "prores_ks", "-profile:v", 4, "-pix_fmt", "yuva444p10le"]),
    ("v210.mov", "422", ["-c:v", "v210"]),
    pytest.param("v410.mov", "444", ["-c:v", "v410"], marks=needs_ffmpeg_with("v410", "-encoders")),
    ("dnxhr.mov", "422", DNXHR), ("dnxhr.mxf", "422", DNXHR), ("ffv1.mkv", "422", ["-c:v", "ffv1"]),
    ("vp9.webm", "420", ["-c:v", "libvpx-vp9", "-lossless", 1, "-deadline", "realtime"]),
    ("av1.mp4", "420", ["-c:v", "libaom-av1", "-cpu-used", 8, "-aom-params", "lossless=1"]),
], ids=lambda value: value if "." in value else "")
def test_pq_in_each_codec(name, chroma, encoding):
    check(video(name, *encoding, chroma=chroma))


def test_avif():
    check(video("a.avif", "-cpu-used", 8, "-aom-params", "lossless=1", frames=1), frames=1)


def test_tags_in_the_container_only():
    check(remux(video("a.mp4", *hevc(), colour=()), "a.mkv", *PQ))
    check(remux(prores("a.mov", colour=()), "b.mov", *PQ))
    video("a.h264", *h264("keyint=1"), colour=(), chroma="422")
    ffmpeg("-r", 25, "-i", "a.h264", "-c", "copy", "-r", 25, *HLG, "a.mxf")
    check("a.mxf", transfer="hlg")


def test_hdr_beats_sdr_wherever_it_is_stated():
    check(remux(video("sdr.mp4", *hevc(), colour=SDR), "a.mkv", *PQ),
          warning="transfer pq in the container and bt709 in the stream")
    warning = "transfer bt709 in the container and pq in the stream"
    check(remux(video("pq.mp4", *hevc()), "a.mp4", *SDR), warning=warning)
    check(remux(prores("pq.mov"), "a.mov", *SDR), warning=warning)


def test_otherwise_the_stream_wins():
    check(remux(video("pq.mp4", *hevc()), "a.mkv", *HLG), warning="hlg in the container and pq")
    check(remux(video("hlg.mp4", *h264(), colour=HLG), "b.mkv", *BT2020_SDR), transfer="hlg",
          warning="bt709 in the container and hlg")


@pytest.mark.parametrize("encoding", [
    hevc("atc-sei=18"), h264("alternative-transfer=arib-std-b67")], ids=["hevc", "h264"])
@pytest.mark.parametrize("vui", [BT2020_SDR, tags("bt709")], ids=["vui14", "vui1"])
def test_hlg_by_its_sei(encoding, vui):
    report = check(video("a.ts", *encoding, colour=vui), transfer="hlg")
    assert len(report["signals"]) == 1
    check(remux("a.ts", "a.mkv", *vui), transfer="hlg")


def test_the_sei_ends_at_a_splice():
    pieces = [video("a.h265", *hevc("atc-sei=18"), colour=BT2020_SDR),
              video("b.h265", *hevc(), colour=BT2020_SDR), video("c.h265", *hevc()), "a.h265"]
    Path("all.h265").write_bytes(b"".join(Path(piece).read_bytes() for piece in pieces))
    assert [row["transfer"] for row in scan("all.h265")["rows"]] == [
        transfer for transfer in ["hlg", "bt1886", "pq", "hlg"] for _ in range(FRAMES)]


def test_the_range_is_full_if_either_says_so():
    check(video("a.mp4", *hevc(), colour=FULL_PQ), full=True)
    check(remux("a.mp4", "a.mov"), full=True)
    check(remux("a.mp4", "a.mkv", *PQ), full=True, warning="range narrow in the container")
    check(remux(video("b.mp4", *hevc(), colour=()), "b.mkv", *FULL_PQ), full=True)


@pytest.mark.parametrize("colour", [PQ, FULL_PQ], ids=["narrow", "full"])
def test_ten_bit_y4m(colour):
    check(video("a.y4m", "-strict", -1, colour=colour), *AS_PQ, "--matrix", "bt2020",
          full=colour == FULL_PQ)


def rgb_stills(name, frames=1, *options):
    raw = np.tile(np.array(RGB_CODES, "<u2"), WIDTH * HEIGHT * frames).tobytes()
    return encode(name, raw, "rgb48le", *options)


@pytest.mark.parametrize("kind", ["tif", "dpx", "png"])
def test_a_sequence_of_stills(kind):
    rgb_stills(f"f_%06d.{kind}", 3, "-start_number", 86400)
    report = scan(f"f_%06d.{kind}", *AS_PQ, "--range", "full", "--frame-rate", "50/1")
    assert [int(row["stream-time"]) for row in report["rows"]] == [0, 20_000_000, 40_000_000]
    assert last_level(report) == pytest.approx(
        level(RGB_CODES, matrix="rgb", full=True, bits=16), abs=0.001)
    assert "transfer" in scan(f"f_%06d.{kind}")["warnings"][0]["properties"]


@pytest.mark.parametrize("code, transfer, full", [(16, "pq", True), (18, "hlg", False)])
def test_png_chunks(code, transfer, full):
    add_png_chunk(rgb_stills("a.png"), b"cICP", bytes([9, code, 0, full]))
    add_png_chunk("a.png", b"cLLI", (12_340_000).to_bytes(4, "big") + bytes(4))
    report = scan("a.png")
    assert report["warnings"] == [] and report["summary"]["declared-max-cll"] == 1234
    assert last_level(report) == pytest.approx(
        level(RGB_CODES, transfer, "rgb", full, 16), abs=0.001)


@pytest.mark.parametrize("tag, matrix", [("ictcp", "ictcp"), ("chroma-derived-nc", "derived")])
def test_a_matrix_that_gstreamer_cannot_name(tag, matrix):
    report = scan(video("a.mp4", *hevc(), colour=tags("smpte2084", matrix=tag)))
    assert (report["signals"][0]["matrix"], report["warnings"]) == (matrix, [])


@pytest.mark.parametrize("tag, cause", [("bt2020c", "constant luminance"), ("ycgco", "ycgco")])
def test_a_matrix_that_cannot_be_measured(tag, cause):
    assert cause in refusal("scan", video("a.mp4", *hevc(), colour=tags("smpte2084", matrix=tag)))
    check("a.mp4", "--matrix", "bt2020")


def test_dolby_vision_profile_5():
    # A configuration record takes the place of a box of the same size.
    data = bytearray(Path(video("a.mp4", *hevc(), colour=())).read_bytes())
    at = data.rindex(b"btrt")
    data[at:at + 16] = b"dvcC" + bytes([1, 0, 5 << 1, 0b1101]) + bytes(8)
    Path("a.mp4").write_bytes(data)
    assert "Dolby Vision profile 5" in refusal("scan", "a.mp4")
    check("a.mp4", *AS_PQ, "--matrix", "bt2020")


def times_ms(report):
    return [int(row["stream-time"]) / 1e6 for row in report["rows"]]


def test_a_clock_that_wraps():
    report = check(video("a.ts", *hevc(), "-output_ts_offset", 95442.2))
    assert times_ms(report) == [40 * n for n in range(FRAMES)]


@pytest.mark.parametrize("first, second", [
    (["-output_ts_offset", 500], []), ([], []),
    ([], ["-mpegts_start_pid", 0x200, "-output_ts_offset", FRAMES / 25]),
    ([], ["-mpegts_start_pid", 0x200, "-mpegts_service_id", 7, "-mpegts_pmt_start_pid", 0x300]),
    (h264(), []), (["-c:v", "mpeg2video", "-pix_fmt", "yuv420p"], [])],
    ids=["far-back", "same-times", "pid", "programme", "from-h264", "from-mpeg2"])
def test_a_splice_loses_no_frame(first, second):
    encoding = first if "-c:v" in first else [*hevc("bframes=0"), *first]
    report = scan(join(video("a.ts", *encoding, colour=SDR),
                       video("b.ts", *hevc("bframes=0"), *second)))
    assert [row["transfer"] for row in report["rows"]] == ["bt1886"] * FRAMES + ["pq"] * FRAMES
    assert times_ms(report) == [40 * n for n in range(2 * FRAMES)]
    assert last_level(report) == pytest.approx(level(), abs=0.002)


def test_a_gap_in_a_recording_stays():
    report = scan(join(video("a.ts", *hevc()), video("b.ts", *hevc(), "-output_ts_offset", 10)))
    assert times_ms(report)[FRAMES] == pytest.approx(10_000, abs=100)


def test_a_recording_that_starts_between_key_frames():
    data = Path(video("a.ts", *hevc("bframes=0"), frames=15)).read_bytes()
    starts = [at for at in range(0, len(data), 188) if data[at + 1:at + 3] == b"\x41\x00"]
    Path("a.ts").write_bytes(data[starts[2] + 50:])
    report = scan("a.ts")
    assert len(report["rows"]) == 10 and report["warnings"] == []


@pytest.mark.parametrize("programmes", [
    [], ["-program", "program_num=1:st=0", "-program", "program_num=2:st=1"]], ids=["one", "radio"])
def test_sound_comes_first_and_loses_a_packet(programmes):
    ffmpeg("-f", "lavfi", "-i", "sine=d=1", "-i", video("a.mp4", *hevc(), frames=25), "-map", 0,
           "-map", 1, "-c:v", "copy", *programmes, "a.ts")
    data = Path("a.ts").read_bytes()
    sound = [at for at in range(0, len(data), 188) if data[at + 1:at + 3] == b"\x01\x00"][20]
    Path("a.ts").write_bytes(data[:sound] + data[sound + 188:])
    check("a.ts", frames=25)


def test_two_programmes():
    ffmpeg("-i", video("a.mp4", *hevc(), colour=SDR), "-i", video("b.mp4", *hevc()), "-map", 0,
           "-map", 1, "-c", "copy", "-program", "program_num=1:st=0", "-program",
           "program_num=2:st=1", "a.ts")
    report = check("a.ts", transfer="bt1886", warning="0 is hevc 256x128, 1 is hevc 256x128")
    assert report["warnings"][0]["properties"] == ["stream"]
    check("a.ts", "--stream", "1")
    assert "no video stream 2" in refusal("scan", "a.ts", "--stream", "2")


def test_fields_that_are_coded_as_pictures():
    report = check(video("a.ts", *hevc("interlace=tff"), colour=HLG, rate=50), transfer="hlg")
    assert times_ms(report) == [20 * n for n in range(FRAMES)]


def test_the_highest_rendition_of_hls():
    lines = ["#EXTM3U"]
    for name, colour, bandwidth in [("low", SDR, 1000), ("high", PQ, 3000), ("mid", SDR, 2000)]:
        video(f"{name}.m3u8", *hevc(), "-hls_time", 0.1, "-hls_playlist_type", "vod",
              "-hls_segment_type", "fmp4", "-hls_fmp4_init_filename", f"{name}.mp4", colour=colour)
        lines += [f"#EXT-X-STREAM-INF:BANDWIDTH={bandwidth}", f"{name}.m3u8"]
    Path("all.m3u8").write_text("\n".join(lines) + "\n")
    check("all.m3u8", warning="Reading 1")
    check("all.m3u8", "--stream", "2", transfer="bt1886")


def test_the_highest_rendition_of_dash():
    ffmpeg("-i", video("a.mp4", *h264(), colour=SDR, size=(64, 64)), "-i", video("b.mp4", *h264()),
           "-map", 0, "-map", 1, "-c", "copy", "a.mpd")
    check("a.mpd", warning="Reading 1")


def test_cover_art_is_passed_over():
    ffmpeg("-f", "lavfi", "-i", "color=s=400x400", "-frames:v", 1, "cover.jpg")
    inputs = ["-i", "cover.jpg", "-i", video("a.mp4", *hevc()), "-map", 0, "-map", 1, "-c", "copy"]
    ffmpeg(*inputs, "track.mkv")
    check("track.mkv")
    ffmpeg(*inputs, "-disposition:0", "attached_pic", "attached.mp4")
    check("attached.mp4")
    ffmpeg("-i", "cover.jpg", "-f", "lavfi", "-i", "sine=d=1", "-map", 0, "-map", 1, "-c:v", "copy",
           "-disposition:0", "attached_pic", "song.m4a")
    assert "only cover art" in refusal("scan", "song.m4a")
