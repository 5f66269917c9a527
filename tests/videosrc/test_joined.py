"""Files that were joined without encoding: a PQ programme, an SDR advert, and the programme."""

import struct
from pathlib import Path

import boxes
import pytest
from command import hdrbrightness, refusal, rows
from media import X264, X265, ffmpeg, make_video
from samples import FRAMES, PQ, SDR, column, h264, hevc, level, messages, remux, scan, video

FRAME_NS = 40_000_000


def write_list(*lines, name="a.ffconcat"):
    Path(name).write_text("\n".join(["ffconcat version 1.0", *lines]) + "\n")
    return name


def check_advert(source):
    report = scan(source)
    assert [row["transfer"] for row in report["rows"]] == [
        transfer for transfer in ["pq", "bt1886", "pq"] for _ in range(FRAMES)]
    assert [float(row["il"]) for row in report["rows"][FRAMES - 1::FRAMES]] == pytest.approx(
        [level(), level(transfer="bt1886", matrix="bt709"), level()], abs=0.002)
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(3 * FRAMES)]
    assert report["warnings"] == []
    return report


@pytest.mark.parametrize("name", ["a.ffconcat", "a.mp4", "a.mkv"])
def test_the_stream_wins_once_it_changes(name):
    video("programme.mp4", *hevc("repeat-headers=1"))
    video("advert.mp4", *hevc("repeat-headers=1"), colour=SDR)
    write_list("file programme.mp4", "file advert.mp4", "file programme.mp4")
    whole = check_advert(name if name == "a.ffconcat" else remux("a.ffconcat", name))
    if name != "a.ffconcat":
        for part in [1, 2]:
            hdrbrightness("scan", name, "--part", f"{part}/2", "--log", f"{part}.log")
        assert f"{len(whole['rows'])} frames" in hdrbrightness("report", "1.log", "2.log").stdout


def test_each_file_of_a_list_has_its_own_codec_size_and_tags():
    Path("in a folder").mkdir()
    remux(video("untagged.mp4", *hevc(), colour=()), "in a folder/programme.mkv", *PQ)
    video("in a folder/it's.ts", *h264(), colour=SDR, size=(64, 64))
    check_advert(write_list("file programme.mkv\r", "# comment", r"file 'it'\''s.ts'",
                            "file programme.mkv", name="in a folder/a.txt"))


def test_the_times_in_a_list():
    levels = [row["il"] for row in scan(video("a.mp4", *h264(), frames=12))["rows"]]
    report = scan(write_list("file a.mp4", "inpoint 0.12", "outpoint 0.28", "file a.mp4",
                             "outpoint 0.08"))
    assert [row["il"] for row in report["rows"]] == levels[3:7] + levels[:2]
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(6)]
    assert report["warnings"] == []
    video("a.png", frames=1)
    report = scan(write_list("file a.png", "duration 2", "file a.png", "duration 3"))
    assert column(report, "duration") == [2e9, 3e9]


@pytest.mark.parametrize("duration, second_start_ms", [
    (0, 240), (0.08, 240), (0.2, 240), (0.23, 230), (1, 1000)])
def test_a_duration_cuts_nothing(duration, second_start_ms):
    levels = [row["il"] for row in scan(video("a.mp4", *h264()))["rows"]]
    report = scan(write_list(*["file a.mp4", f"duration {duration}"] * 2))
    assert [row["il"] for row in report["rows"]] == levels * 2
    assert column(report, "stream-time") == [
        start_ms * 10**6 + n * FRAME_NS for start_ms in [0, second_start_ms] for n in range(FRAMES)]
    if duration == 0.08:
        for part in [1, 2]:
            hdrbrightness("scan", "a.ffconcat", "--part", f"{part}/2", "--log", f"{part}.log")
        assert f"{2 * FRAMES} frames" in hdrbrightness("report", "1.log", "2.log").stdout


@pytest.mark.parametrize("extension", ["mp4", "mkv", "ts"])
def test_segments_that_keep_their_timestamps_follow_each_other(extension):
    levels = [row["il"] for row in scan(video("a.mp4", *h264(), frames=20))["rows"]]
    # FFmpeg cannot identify a transport stream of under 2 KiB.
    padding = ["-segment_format_options", "muxrate=500000"] if extension == "ts" else []
    ffmpeg("-i", "a.mp4", "-c", "copy", "-f", "segment", "-segment_time", 0.2, *padding,
           "-segment_list", "a.ffconcat", f"%d.{extension}")
    assert Path(f"2.{extension}").exists()
    report = scan("a.ffconcat")
    assert [row["il"] for row in report["rows"]] == levels
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(20)]
    assert report["warnings"] == []


@pytest.mark.parametrize("line, cause", [
    ("file gone.mp4", "gone.mp4: cannot read: No such file"), ("file a.ffconcat", "another list"),
    ("file a b.mp4", "line 2: a name with a space"), ("duration 1", "line 2: a file must come"),
    ("flie a.mp4", "line 2: its keyword"), ("file udp://127.0.0.1:9", "network"), ("", "no file")])
def test_a_list_that_is_wrong(line, cause):
    assert cause in refusal("scan", write_list(line))


def with_descriptions(*paths):
    """One MP4, with a chunk and a sample description for each of these. They have no B-frames."""
    def table(name, rows, form=">I"):
        return boxes.box(name, struct.pack(">II", 0, len(rows)),
                         *(struct.pack(form, *row) for row in rows))
    media = [boxes.content_of(path, "mdat") for path in paths]
    entries, sizes = ([boxes.content_of(path, f"{boxes.SAMPLE_TABLE}/{name}")[skipped:]
                       for path in paths] for name, skipped in [("stsd", 8), ("stsz", 12)])
    period = boxes.content_of(paths[0], f"{boxes.SAMPLE_TABLE}/stts")[12:16]
    count, head = FRAMES * len(paths), boxes.box(b"ftyp", b"isom", bytes(4))
    tables = (
        boxes.box(b"stsd", struct.pack(">II", 0, len(paths)), *entries)
        + table(b"stts", [(count, period)], ">I4s")
        + table(b"stss", [(n + 1,) for n in range(count) if n % FRAMES % 5 == 0])
        + table(b"stsc", [(n + 1, FRAMES, n + 1) for n in range(len(paths))], ">III")
        + boxes.box(b"stsz", struct.pack(">III", 0, 0, count), *sizes)
        + table(b"stco", [(len(head) + 8 + sum(map(len, media[:n])),) for n in range(len(paths))]))
    Path("a.mp4").write_bytes(head + boxes.box(b"mdat", *media)
                              + boxes.box(b"moov", boxes.content_of(paths[0], "moov")))
    boxes.edit("a.mp4", boxes.SAMPLE_TABLE, lambda _: tables)
    return boxes.edit("a.mp4", "moov/trak/edts/elst", lambda _: boxes.edit_list((count * 40, 0)))


@pytest.mark.parametrize("in_the_stream", [True, False])
def test_each_sample_description_has_its_own_tags(in_the_stream):
    for name, colour, size in [("programme.mp4", PQ, (64, 64)), ("advert.mp4", SDR, (32, 32))]:
        video("piece.mp4", *h264("bframes=0"), colour=colour if in_the_stream else (), size=size)
        remux("piece.mp4", name, *colour, "-movie_timescale", 1000)
    check_advert(with_descriptions("programme.mp4", "advert.mp4", "programme.mp4"))


def test_a_description_in_another_codec_is_named():
    with_descriptions(video("b.mp4", *h264("bframes=0")), video("c.mp4", *hevc("bframes=0")))
    done = hdrbrightness("scan", "a.mp4")
    assert "changes to another codec (hevc)" in done.stderr


@pytest.mark.parametrize("encoding", [X264, X265, h264("bframes=0")], ids=["h264", "hevc", "no-b"])
@pytest.mark.parametrize("edits", [
    [(3, 10), (30, 12), (8, 9)], [(25, 7), (25, 7)], [(0, 18), (19, 3), (41, 19)],
    [(0, 0), (0, 60)], [(33, 0), (3, 10)], [(3, 10), (20, 0), (30, 12)]], ids=str)
def test_time_never_goes_back_over_several_edits(encoding, edits):
    """Each edit is its first frame and its number of frames."""
    levels = [row["il"] for row in scan(make_video("a.mp4", *encoding, frames=60))["rows"]]
    delay, = struct.unpack_from(">i", boxes.content_of("a.mp4", "moov/trak/edts/elst"), 12)
    boxes.edit("a.mp4", "moov/trak/edts/elst", lambda _: boxes.edit_list(
        *((count * 40, delay + first * 512) for first, count in edits)))
    report = scan("a.mp4")
    assert column(report, "stream-time") == [n * FRAME_NS for n in range(sum(n for _, n in edits))]
    assert [row["il"] for row in report["rows"]] == [
        il for first, count in edits for il in levels[first:first + count]]
    assert messages(report) == ""
    for part in [1, 2]:
        hdrbrightness("scan", "a.mp4", "--part", f"{part}/2", "--log", f"{part}.log")
    hdrbrightness("report", "1.log", "2.log", "--csv", "parts.csv")
    assert [row["il"] for row in rows("parts.csv")] == [row["il"] for row in report["rows"]]
