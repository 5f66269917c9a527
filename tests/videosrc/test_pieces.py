"""Frames that are lost at the start of a piece of a list or a playlist, and some that are not."""

from pathlib import Path

import pytest
from media import ffmpeg
from samples import column, h264, hevc, messages, scan, video

FRAME_NS = 40_000_000
GOP_FRAMES = 5
PIECE_FRAMES = 2 * GOP_FRAMES


def spoil_first_picture(path):
    data = Path(path).read_bytes()
    at = data.index(b"mdat") + 4
    Path(path).write_bytes(data[:at] + bytes(16) + data[at + 16:])


def lost_frames(report, pieces):
    """Some decoders give the rest of the GOP, wrongly, and some drop it."""
    lost = pieces * PIECE_FRAMES - len(report["rows"])
    assert lost in (1, GOP_FRAMES)
    assert report["summary"]["missing-frames"] == lost
    return lost


def hls(source, name, *options):
    ffmpeg("-i", source, "-c", "copy", "-hls_segment_type", "fmp4", "-hls_list_size", 0,
           "-hls_fmp4_init_filename", f"{name}-init.mp4", *options, f"{name}.m3u8")
    return f"{name}.m3u8"


def joined(form, encoding, pieces):
    """Each piece is "good" or "bad"."""
    for name in set(pieces):
        video(f"{name}.mp4", *encoding, frames=PIECE_FRAMES, size=(64, 64))
    if form == "mpd":
        ffmpeg("-i", "bad.mp4", "-c", "copy", "a.mpd")
        spoil_first_picture("chunk-stream0-00001.m4s")
        return "a.mpd"
    if form == "ffconcat":
        spoil_first_picture("bad.mp4")
        lines = ["ffconcat version 1.0", *(f"file {name}.mp4" for name in pieces)]
    else:
        for name in set(pieces):
            hls(f"{name}.mp4", name)
        spoil_first_picture("bad0.m4s")
        lines = ["#EXTM3U", "#EXT-X-TARGETDURATION:1", "\n#EXT-X-DISCONTINUITY\n".join(
            f'#EXT-X-MAP:URI="{name}-init.mp4"\n#EXTINF:0.4,\n{name}0.m4s' for name in pieces),
            "#EXT-X-ENDLIST"]
    Path(f"a.{form}").write_text("\n".join(lines) + "\n")
    return f"a.{form}"


@pytest.mark.parametrize("encoding", [h264(), hevc()], ids=["h264", "hevc"])
@pytest.mark.parametrize("form", ["ffconcat", "m3u8", "mpd"])
def test_a_damaged_first_picture_is_named(form, encoding):
    report = scan(joined(form, encoding, ["bad"]))
    assert "The start of the video cannot be decoded" in messages(report)
    lost = lost_frames(report, 1)
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(lost, PIECE_FRAMES)]


@pytest.mark.parametrize("encoding", [h264(), hevc()], ids=["h264", "hevc"])
@pytest.mark.parametrize("form", ["ffconcat", "m3u8"])
def test_a_later_piece_with_a_damaged_first_picture_leaves_a_gap(form, encoding):
    report = scan(joined(form, encoding, ["good", "bad"]))
    assert "The video is damaged" in messages(report)
    shown = [*range(PIECE_FRAMES), *range(PIECE_FRAMES + lost_frames(report, 2), 2 * PIECE_FRAMES)]
    assert column(report, "stream-time") == [n * FRAME_NS for n in shown]
    assert set(column(report, "duration")) == {FRAME_NS}


@pytest.mark.parametrize("parameters, options", [
    ("keyint=30:b-adapt=0", ["-hls_time", 0.28, "-hls_flags", "split_by_time"]),
    ("keyint=4:b-adapt=0:open-gop=1", ["-hls_time", 0.16]),
    ("keyint=8:b-adapt=0:open-gop=1", ["-hls_time", 0.16])], ids=["split", "open-4", "open-8"])
def test_times_that_the_muxer_moved_are_no_damage(parameters, options):
    video("a.mp4", *h264(parameters), frames=60, size=(64, 64))
    report = scan(hls("a.mp4", "a", *options))
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(60)]
    assert messages(report) == ""
