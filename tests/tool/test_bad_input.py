"""Inputs and outputs that fail."""

import os
import resource
import shutil
from pathlib import Path

import pytest
from command import hdrbrightness, load, log_lines, refusal, rows, run, warnings_in
from long_log import write_log
from media import FASTSTART, X264, X265, ffmpeg, make_video


@pytest.mark.parametrize("name, cause", [
    ("missing.mp4", "No such file"), ("empty.mp4", "empty"), ("folder", "folder"),
    ("text.mp4", "text"), ("noise.mp4", "type"), ("sound.wav", "no video"),
    ("sound.m4a", "no video"), ("headless.mp4", "truncated"), ("nowhere://x", "protocol")])
@pytest.mark.parametrize("options", [[], ["--part", "2/2"]], ids=["whole", "part"])
def test_no_video(film, name, cause, options):
    Path("empty.mp4").touch()
    Path("folder").mkdir()
    Path("text.mp4").write_text("These are only words.\n" * 50)
    Path("noise.mp4").write_bytes(bytes(range(1, 256)) * 20)
    Path("headless.mp4").write_bytes(film.read_bytes()[:20000])
    if name.startswith("sound"):
        ffmpeg("-f", "lavfi", "-i", "sine=d=1", name)
    before = sorted(os.listdir())
    line = refusal("scan", name, "--csv", "a.csv", "--log", "a.log", "--preview", "a.mp4", *options)
    assert line.startswith(f"hdrbrightness: {name}: ") and cause in line.split(name, 1)[1]
    assert sorted(os.listdir()) == before


def test_a_file_for_another_subcommand():
    write_log("a.log", [1, 2])
    Path("a.m3u").write_text("#EXTM3U\na.log\n")
    assert "hdrbrightness report" in refusal("scan", "a.log")
    assert "hdrbrightness playlist" in refusal("scan", "a.m3u")


@pytest.mark.parametrize("name, field", [("max-cll", "max-rgb"), ("MaxFALL", "mean-max-rgb")])
def test_a_limit_on_a_programmes_figure_names_the_frames(film, name, field):
    assert f"a frame's is {field}." in refusal("scan", film, "--limits", f"{name}=400", status=2)


def test_a_missing_decoder_is_named(film):
    Path("a.mp4").write_bytes(film.read_bytes().replace(b"hev1", b"abcd"))
    line = refusal("scan", "a.mp4")
    assert "a.mp4" in line and "abcd" in line and "decoder" in line


def test_a_crop_that_leaves_nothing(film):
    assert "crop" in refusal("scan", film, "--crop-left", "128")


@pytest.mark.parametrize("name, options", [
    ("a.mp4", FASTSTART), ("a.mkv", []), ("fragments.mp4", ["-movflags", "frag_keyframe"])])
@pytest.mark.parametrize("share", [0.6, 0.98])
def test_a_truncated_file_is_partial(film, name, options, share):
    ffmpeg("-i", film, "-c", "copy", *options, name)
    os.truncate(name, int(os.path.getsize(name) * share))
    done = hdrbrightness("scan", name, "--json", "a.json", "--csv", "a.csv", "--log", "a.log",
                         status=1)
    assert "truncated" in done.stderr and "truncated" in warnings_in("a.json")
    assert load("a.json")["partial"] and len(rows("a.csv")) > 50
    assert "incomplete" in log_lines("a.log")[-1]


EIGHT_BITS = ["-pix_fmt", "yuv420p"]
STREAMED = {
    "mp4": [*X264, "-movflags", "frag_keyframe+empty_moov"], "matroska": X264, "flv": X264,
    "avi": ["-c:v", "mjpeg"], "ivf": ["-c:v", "libvpx", *EIGHT_BITS], "yuv4mpegpipe": EIGHT_BITS,
    "mxf": ["-c:v", "mpeg2video", *EIGHT_BITS]}


@pytest.mark.parametrize("muxer", STREAMED)
@pytest.mark.parametrize(
    "command", ["hdrbrightness scan video", "cat video | hdrbrightness scan -"])
def test_truncation_shows_in_what_was_written_to_a_pipe(muxer, command):
    make_video("source.nut", "-c:v", "ffv1", frames=60)
    with open("video", "wb") as video:
        ffmpeg("-i", "source.nut", *STREAMED[muxer], "-f", muxer, "-", stdout=video)
    assert "60 frames" in run("sh", "-c", command).stdout
    os.truncate("video", os.path.getsize("video") * 9 // 10)
    assert "truncated" in run("sh", "-c", f"{command} --json a.json", status=1).stderr
    assert load("a.json")["partial"] and 0 < load("a.json")["summary"]["frames"] < 60


def test_a_truncated_transport_stream_has_a_warning(film):
    ffmpeg("-i", film, "-c", "copy", "a.ts")
    os.truncate("a.ts", 188 * 300 + 99)
    assert "truncated" in hdrbrightness("scan", "a.ts").stderr
    assert "truncated" in run("sh", "-c", "cat a.ts | hdrbrightness scan -").stderr


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv", "a.ts"])
@pytest.mark.parametrize("codec", [X264, X265], ids=["h264", "hevc"])
def test_damage_in_the_middle_has_a_warning(name, codec):
    video = bytearray(Path(make_video(name, *codec)).read_bytes())
    assert hdrbrightness("scan", name).stderr == ""
    video[len(video) // 2:len(video) // 2 + 3000] = bytes(3000)
    Path(name).write_bytes(video)
    hdrbrightness("scan", name, "--json", "a.json")
    assert "damaged" in warnings_in("a.json")


def test_sound_that_outlasts_the_picture_is_no_truncation():
    make_video("a.mkv", *X264, frames=25, audio_s=6)
    assert hdrbrightness("scan", "a.mkv").stderr == ""


@pytest.mark.parametrize("option", ["--log", "--csv", "--json", "--html", "--preview"])
def test_an_output_never_overwrites_the_input(film, option):
    shutil.copy(film, "in.mp4")
    os.symlink("in.mp4", "soft")
    os.link("in.mp4", "hard")
    uri = Path("in.mp4").resolve().as_uri()
    spellings = [uri, f"{uri}#t=1", f"push{uri}", uri.replace("//", "//localhost"), "fd://0", "-"]
    for source, output in [("in.mp4", "./in.mp4"), ("in.mp4", "soft"), ("soft", "hard"),
                           *((spelling, "in.mp4") for spelling in spellings)]:
        with open("in.mp4") as video:
            assert "overwrite" in refusal("scan", source, option, output, status=2, stdin=video)
    assert Path("in.mp4").read_bytes() == film.read_bytes()


def test_an_output_never_overwrites_a_frame_of_a_sequence():
    make_video("f_%d.png", frames=2)
    write_log("a.log", [1, 2])
    before = Path("f_2.png").read_bytes()
    for command in [["scan"], ["playlist"], ["report", "a.log", "--source"]]:
        assert "is the input" in refusal(
            *command, "f_%d.png", "--html", "f_2.png", "--force", status=2)
    assert Path("f_2.png").read_bytes() == before


def test_outputs_do_not_overwrite_a_log_or_each_other(film):
    hdrbrightness("scan", film, "--log", "a.log")
    assert "overwrite" in refusal("report", "a.log", "--json", "a.log", status=2)
    assert "both" in refusal("scan", film, "--csv", "x", "--json", "./x", status=2)
    assert "both" in refusal("scan", film, "--csv", "-", "--log", "-", status=2)


@pytest.mark.parametrize("option", ["--log", "--csv", "--json", "--html", "--preview"])
@pytest.mark.parametrize("path", ["no/such/folder", "/dev/full"])
def test_a_failed_write(film, option, path):
    done = hdrbrightness("scan", film, option, path, status=1)
    assert done.stderr.startswith(f"hdrbrightness: {path}: cannot write: ")


@pytest.mark.parametrize("option", ["--csv", "--json", "--html"])
def test_a_disk_that_fills_leaves_the_earlier_file(film, option):
    Path("out").write_text("earlier")
    line = refusal("scan", film, option, "out",
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert "out: cannot write" in line
    assert os.listdir() == ["out"] and Path("out").read_text() == "earlier"


@pytest.mark.parametrize("failing", ["--json", "--preview"])
def test_a_failed_output_does_not_cost_the_others(failing):
    outputs = {"--csv": "a.csv", "--json": "a.json", "--preview": "b.mp4", failing: "/dev/full"}
    video = make_video("a.mp4", *X264, frames=3)
    hdrbrightness("scan", video, *(word for pair in outputs.items() for word in pair), status=1)
    assert all(os.path.exists(path) for path in outputs.values())
