"""How long each picture lasts, which frames are lost, and what their timecode is."""

import re
import struct
from pathlib import Path

import boxes
import pytest
from media import X264, X265, ffmpeg, make_video
from samples import SDR, column, h264, hevc, messages, remux, scan, video

FRAME_NS = 40_000_000


def spoil_sample(path, number, offset, new):
    """For a file with one chunk."""
    sizes = boxes.content_of(path, f"{boxes.SAMPLE_TABLE}/stsz")[12:]
    data = bytearray(Path(path).read_bytes())
    at = data.index(b"mdat") + 4 + sum(struct.unpack_from(f">{number}I", sizes))
    data[at + offset:at + offset + len(new)] = new
    Path(path).write_bytes(data)


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv"])
def test_a_still_lasts_until_the_next_picture(name):
    video("whole.mp4", "-vf", r"select=eq(n\,0)+gte(n\,100)", "-fps_mode", "passthrough",
          *h264("bframes=0"), frames=110, size=(64, 64))
    report = scan(remux("whole.mp4", name))
    assert column(report, "duration") == [100 * FRAME_NS] + [FRAME_NS] * 10
    assert (report["summary"]["gaps"], report["warnings"]) == (0, [])


def test_rounded_times_do_not_change_a_duration():
    report = scan(video("a.mkv", *h264(), rate="24000/1001"))
    assert set(column(report, "duration")) == {41_708_333}


def test_no_picture_lasts_over_a_lost_cluster():
    video("a.mkv", *h264("bframes=0"), "-cluster_time_limit", 150, frames=20)
    data = bytearray(Path("a.mkv").read_bytes())
    clusters = [found.start() for found in re.finditer(b"\x1f\x43\xb6\x75", data)]
    data[clusters[2]:clusters[3]] = bytes(clusters[3] - clusters[2])
    Path("a.mkv").write_bytes(data)
    report = scan("a.mkv")
    assert set(column(report, "duration")) == {FRAME_NS} and "damaged" in messages(report)
    assert report["summary"]["missing-frames"] == 20 - len(report["rows"]) > 0


def test_a_damaged_first_picture():
    spoil_sample(video("a.mp4", *h264("bframes=0"), frames=10), 0, 0, bytes(64))
    report = scan("a.mp4")
    assert "its first 5 frames (0.2 s) were not measured" in messages(report)
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(5, 10)]
    assert report["summary"]["missing-frames"] == 5


@pytest.mark.parametrize("encoding", [h264("bframes=0"), hevc("bframes=0")], ids=["h264", "hevc"])
@pytest.mark.parametrize("number", [7, 14])
def test_a_frame_that_the_decoder_drops_without_a_word(encoding, number):
    """Its slice becomes a unit of an unspecified type, which decoders pass over."""
    spoil_sample(video("a.mp4", *encoding, frames=15), number, 4,
                 bytes([24 if "libx264" in encoding else 50 << 1]))
    report = scan("a.mp4")
    assert "damaged" in messages(report) and set(column(report, "duration")) == {FRAME_NS}
    assert len(report["rows"]) < 15
    assert report["summary"]["missing-frames"] == (15 - len(report["rows"]) if number < 14 else 0)


@pytest.mark.parametrize("encoding", [
    [*X264[:3], f"{X264[3]}:repeat-headers=1"], X265, ["-c:v", "mpeg2video", "-bf", 2, "-g", 20]],
                         ids=["h264", "hevc", "mpeg2"])
def test_an_open_gop_at_the_start_is_no_damage(encoding):
    make_video("whole.mkv", *encoding, frames=60)
    for name in ["1.ts", "1.mkv", "1.mp4"]:
        ffmpeg("-i", "whole.mkv", "-c", "copy", "-f", "segment", "-segment_frames", 10,
               "-reset_timestamps", 1, f"%d{name[1:]}")
        report = scan(name)
        assert len(report["rows"]) >= 38 and "damaged" not in messages(report)


def test_b_frames_with_the_times_of_their_decoding_are_no_damage():
    make_video("a.mp4", *X264, "-use_editlist", 0, frames=30)
    Path("a.mp4").write_bytes(Path("a.mp4").read_bytes().replace(b"ctts", b"free"))
    report = scan("a.mp4")
    assert len(report["rows"]) == 30 and "damaged" not in messages(report)


def timecodes(path, *options):
    return [row["timecode"] for row in scan(path, *options)["rows"]]


def test_drop_frame_at_119_88_hz():
    video("a.mov", *h264(), "-timecode", "00:00:59;118", rate="120000/1001", frames=4)
    assert timecodes("a.mov") == ["00:00:59;118", "00:00:59;119", "00:01:00;008", "00:01:00;009"]


def test_the_timecode_follows_its_edits():
    video("a.mov", *h264("bframes=0"), "-timecode", "10:00:00:00", frames=50)

    def trim(track):
        scale, = struct.unpack_from(">I", track, track.index(b"mdhd") + 16)
        return boxes.changed(track, "edts/elst", lambda _: boxes.edit_list(
            (80, scale), (80, scale // 5)))
    boxes.edit("a.mov", "moov", lambda movie: b"".join(
        boxes.box(kind, trim(content) if kind == b"trak" else content)
        for kind, content in boxes.children(movie)))
    assert timecodes("a.mov") == ["10:00:01:00", "10:00:01:01", "10:00:00:05", "10:00:00:06"]


PAIRS = ["10:00:00:24", "10:00:00:24", "10:00:01:00", "10:00:01:00"]


def test_a_timecode_of_25_frames_at_50_hz_in_mov():
    video("slow.mov", *h264(), "-timecode", PAIRS[0], frames=2)
    ffmpeg("-i", video("fast.mov", *h264(), rate=50, frames=4), "-i", "slow.mov", "-map", 0, "-map",
           "1:d", "-c", "copy", "-write_tmcd", 0, "a.mov")
    assert timecodes("a.mov") == PAIRS


def test_a_timecode_of_25_frames_at_50_hz_in_mxf():
    video("a.mxf", "-c:v", "mpeg2video", "-pix_fmt", "yuv420p", "-timecode", "05:00:00:00",
          rate=50, frames=4, colour=SDR)
    start, base = b"\x15\x01\0\x08", b"\x15\x02\0\x02\0"
    Path("a.mxf").write_bytes(Path("a.mxf").read_bytes().replace(
        start + (900_000).to_bytes(8, "big"), start + (900_024).to_bytes(8, "big")
    ).replace(base + bytes([50]), base + bytes([25])))
    assert timecodes("a.mxf") == PAIRS


def timecode_sei(codec, text, is_full):
    """H.264 D.1.3, without an HRD, and H.265 D.2.27."""
    hours, minutes, seconds, frames = map(int, re.split("[:;]", text))
    bits = ("0000" "1" "001" if codec == "h264" else "01" "1" "0") + (
        f"{4 if ';' in text else 0:05b}{is_full:b}00{frames:0{8 if codec == 'h264' else 9}b}")
    bits += (f"{seconds:06b}{minutes:06b}{hours:05b}" if is_full
             else f"1{seconds:06b}1{minutes:06b}0")
    bits += ("1" * 24 if codec == "h264" else "00000") + "1"
    content = int(bits + "0" * (-len(bits) % 8), 2).to_bytes(-(-len(bits) // 8), "big")
    raw = bytes([1 if codec == "h264" else 136, len(content)]) + content + b"\x80"
    return (b"\0\0\1\6" if codec == "h264" else b"\0\0\1\x4e\1") + re.sub(
        b"\0\0(?=[\0-\3])", b"\0\0\3", raw)


@pytest.mark.parametrize("codec", ["h264", "h265"])
@pytest.mark.parametrize("rate, expected", [
    ("30000/1001", ["10:00:59;28", "10:00:59;29", "10:01:00;02", "10:01:00;03"]),
    ("60000/1001", ["10:00:59;58", "10:00:59;59", "10:01:00;04", "10:01:00;05"]),
    ("50", ["10:00:07:48", "10:00:07:49", "10:00:08:00", "10:00:08:01"]), ("50", PAIRS)])
def test_timecode_in_an_sei(codec, rate, expected):
    encoding = h264("bframes=0:pic-struct=1") if codec == "h264" else hevc("bframes=0")
    data = Path(video(f"a.{codec}", *encoding, rate=rate, frames=4, size=(64, 64))).read_bytes()
    data = re.sub(b"(?s)\0\0\1\6\1.*?(?=\0\0\1)", b"", data)  # the encoder's own picture timing
    units = iter(timecode_sei(codec, text, n == 0) for n, text in enumerate(expected))
    slices = b"\0\0\1[\x41\x65]" if codec == "h264" else b"\0\0\1[\2\x26\x28]\1"
    Path(f"a.{codec}").write_bytes(re.sub(slices, lambda found: next(units) + found[0], data))
    assert timecodes(f"a.{codec}") == expected
