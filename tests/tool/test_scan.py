"""What a scan writes."""

import json
import os
import pty
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from command import has_display_map, hdrbrightness, load, log_lines, rows, run
from long_log import write_log
from media import X264, ffmpeg, make_video
from turned_video import turned


def test_the_outputs_agree(film):
    done = hdrbrightness("scan", film, "--csv", "a.csv", "--json", "a.json", "--log", "a.log")
    report, table, log = load("a.json"), rows("a.csv"), log_lines("a.log")
    assert [(jump["frame"], jump["direction"]) for jump in report["jumps"]] == [
        (100, "brighter"), (175, "darker")]
    assert (report["source"], report["warnings"], report["partial"]) == (str(film), [], False)
    assert [int(row["stream-time"]) for row in table] == [n * 40_000_000 for n in range(250)]
    assert [float(row["til"]) for row in table] == [line["til"] for line in log if "til" in line]
    assert log[-1] == {"summary": report["summary"]}
    for words in ["PQ, 128×72", "Programme level", "MaxCLL", "0:00:04.000", "darker"]:
        assert words in done.stdout
    assert done.stderr == ""
    assert sorted(os.listdir()) == ["a.csv", "a.json", "a.log"]


def test_a_report_on_the_log_is_the_same(film):
    hdrbrightness("scan", film, "--metrics", "scaled,distribution", "--percentiles", "50,99.5",
                  "--log", "a.log", "--csv", "a.csv", "--json", "a.json", "--html", "a.html")
    hdrbrightness("report", "a.log", "--csv", "b.csv", "--json", "b.json", "--html", "b.html",
                  "--source", film)
    assert "p99.5" in rows("a.csv")[0]
    for kind in ["csv", "json", "html"]:
        assert Path(f"a.{kind}").read_bytes() == Path(f"b.{kind}").read_bytes()


def test_standard_output_holds_only_the_data(film):
    done = hdrbrightness("scan", film, "--json", "-")
    assert json.loads(done.stdout)["summary"]["frames"] == 250
    assert "Programme level" in done.stderr


def test_uris_and_standard_input(film):
    ffmpeg("-i", film, "-c", "copy", "film.mkv")
    assert "250 frames" in hdrbrightness("scan", film.as_uri()).stdout
    assert "250 frames" in run("sh", "-c", "cat film.mkv | hdrbrightness scan -").stdout


def test_audio_is_not_decoded(film):
    done = hdrbrightness("scan", film, "--gst-debug=GST_ELEMENT_FACTORY:4,hdrvideosrc:4")
    assert done.stderr.count("reading stream") == 1 and "reading stream 0 (hevc)" in done.stderr
    assert "creating element" not in done.stderr


def test_a_second_video_stream_is_mentioned(film):
    ffmpeg("-i", film, "-f", "lavfi", "-i", "color=s=64x64:d=10", "-map", "0:v", "-map", "1:v",
           "-c:v:0", "copy", "-c:v:1", "mjpeg", "two.mov")
    done = hdrbrightness("scan", "two.mov")
    assert "several video streams" in done.stderr and "PQ, 128×72" in done.stdout


def test_a_warning_names_its_option_in_every_output_but_the_csv():
    make_video("untagged.mp4", *X264, frames=5, tagged=False)
    done = hdrbrightness("scan", "untagged.mp4", "--log", "log", "--json", "json", "--html", "html")
    assert "--transfer" in done.stderr
    for name in ["log", "json", "html"]:
        assert "does not state its transfer" in Path(name).read_text()
    corrected = hdrbrightness("scan", "untagged.mp4", "--transfer", "pq", "--primaries", "bt2020",
                              "--matrix", "bt2020", "--range", "narrow")
    assert corrected.stderr == "" and "PQ" in corrected.stdout


@pytest.mark.parametrize("name", [
    b"a b#c%20d!e?.mp4", b"\"q' <script>alert(1)<b>&amp;{{data}}.mp4", "映画 é.mp4".encode(),
    b"bad\xff\xfe.mp4", b"-dash.mp4", b"http:x.mp4", b"new\nline\x1b[31m.mp4"])
def test_any_name_stays_text(film, name):
    shutil.copy(film, os.fsdecode(name))
    done = hdrbrightness("scan", b"--json=" + name + b".json", "--html", "page", "--", name)
    report = load(os.fsdecode(name + b".json"))
    assert report["source"] == name.decode(errors="replace")
    assert report["summary"]["frames"] == 250
    assert "\x1b" not in done.stdout
    assert "<script>alert" not in Path("page").read_text(encoding="utf-8")


def test_progress_shows_on_a_terminal_and_ctrl_c_finishes_the_outputs(film):
    ffmpeg("-i", film, "-an", "-c", "copy", "film.mkv")
    screen, terminal = pty.openpty()
    with subprocess.Popen(
            ["hdrbrightness", "scan", "-", "--log", "a.log", "--csv", "a.csv", "--json", "a.json",
             "--html", "a.html", "--preview", "a.mp4"],
            stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=terminal) as scan:
        video = Path("film.mkv").read_bytes()
        scan.stdin.write(video[:len(video) * 3 // 4])  # and then the pipe stalls
        scan.stdin.flush()
        os.close(terminal)
        shown = b""
        while b"a second" not in shown:
            shown += os.read(screen, 1000)
        assert not Path("a.csv").exists()
        scan.send_signal(signal.SIGINT)
        assert scan.wait(60) == 130
    frames = load("a.json")["summary"]["frames"]
    assert 0 < frames < 250 and len(rows("a.csv")) == frames
    assert load("a.json")["partial"] and "(partial)" in Path("a.html").read_text()
    assert log_lines("a.log")[-1] == {"incomplete": "it was interrupted"}
    assert f"{frames} frame" in hdrbrightness("scan", "a.mp4").stdout


@pytest.mark.parametrize("action", ["scan", "report"])
def test_ctrl_c_ends_the_wait_on_a_quiet_pipe(action):
    write_log("a.log", [1, 2, 3])
    os.mkfifo("pipe")
    with subprocess.Popen(["hdrbrightness", action, "pipe", "--json", "a.json"]) as command, \
            open("pipe", "w") as pipe:
        if action == "report":
            pipe.writelines(Path("a.log").read_text().splitlines(keepends=True)[:-1])
            pipe.flush()
        while not list(Path().glob(".hdrbrightness-*")):  # the output in the making
            assert command.poll() is None
            time.sleep(0.05)
        command.send_signal(signal.SIGINT)
        assert command.wait(60) == 130
    assert load("a.json")["partial"]


def test_the_log_of_a_killed_scan_can_be_reported_on(film):
    ffmpeg("-i", film, "-an", "-c", "copy", "film.mkv")
    with subprocess.Popen(["hdrbrightness", "scan", "-", "--log", "a.log"],
                          stdin=subprocess.PIPE) as scan:
        scan.stdin.write(Path("film.mkv").read_bytes()[:-2000])
        scan.stdin.flush()
        while not Path("a.log").exists() or '"frame":20,' not in Path("a.log").read_text():
            assert scan.poll() is None
            time.sleep(0.05)
        scan.kill()
    assert "last whole line" in hdrbrightness("report", "a.log", "--json", "a.json").stderr
    assert load("a.json")["partial"] and load("a.json")["summary"]["frames"] > 20


@pytest.mark.parametrize("name", ["preview.mp4", "preview.mkv"])
def test_the_preview_plays_upright_with_the_meters(film, name):
    ffmpeg("-i", film, "-t", 1, "-an", "-c", "copy", "short.mp4")
    hdrbrightness("scan", turned("short.mp4"), "--preview", name, "--json", "source.json")
    stream = json.loads(run("ffprobe", "-v", "error", "-count_frames", "-show_streams", "-of",
                            "json", name).stdout)["streams"][0]
    assert (stream["width"], stream["height"]) == (360, 640)
    assert int(stream["nb_read_frames"]) == load("source.json")["summary"]["frames"]
    assert stream["color_transfer"] == ("bt709" if has_display_map() else "smpte2084")
    hdrbrightness("scan", name, "--json", "preview.json")
    assert load("source.json")["summary"]["max-cll"] < 10
    assert load("preview.json")["summary"]["max-cll"] > 80
