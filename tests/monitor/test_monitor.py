"""The monitor on feeds that misbehave. Each step waits for the monitor, and not for a set time."""

import contextlib
import os
import re
import resource
import signal
import socket
import subprocess
import time
from itertools import pairwise
from pathlib import Path

import pytest
from command import ROOT, hdrbrightness, load, log_lines, refusal, rows
from flat_video import flat_video
from local_server import free_port
from monitoring import H264, PERIOD_S, Monitor, Sender, live_playlist, wait_until


def logs():
    return sorted(Path().glob("a*.log"))


def logged_frames():
    frames = [line for log in logs() for line in log_lines(log) if "frame" in line]
    return sorted(frames, key=lambda frame: frame["utc"])


def holes_s(frames):
    steps = [(later["utc"] - earlier["utc"]) / 1e9 for earlier, later in pairwise(frames)]
    return [step - PERIOD_S for step in steps if step > 1 + PERIOD_S]


def report():
    hdrbrightness("report", *reversed(logs()), "--json", "a.json", "--csv", "a.csv")
    assert [int(row["utc"]) for row in rows("a.csv")] == [frame["utc"] for frame in logged_frames()]
    return load("a.json")


def gaps_s(found):
    return [gap["gap-duration"] / 1e9 for gap in found["gaps"]]


def test_a_feed_that_starts_late_loses_packets_stops_and_returns_as_another(grey, other):
    port = free_port()
    with Monitor(f"udp://127.0.0.1:{port}", "--log", "a.log", "--log-period", 2,
                 "--listen", 0) as monitor:
        monitor.wait_for("waiting for")
        assert monitor.metrics()["feed_up"] == 0 and logs() == []
        started_s = time.time()
        with Sender(grey, port) as sender:
            monitor.wait_for_frames(20)
            sender.frames_to_lose = 10
            wait_until(lambda: monitor.metrics()["missing_frames_total"] >= 10, monitor.text)
            monitor.wait_for_frames(10)
        stopped_s = time.time()
        monitor.wait_for("feed down")
        assert "il_stops" not in monitor.metrics()
        returned_s = time.time()
        with Sender(other, port):
            monitor.wait_for_frames(10)
            up_s = time.time()
            metrics = monitor.metrics()
            monitor.stop()

    assert monitor.said(r"  (feed \w+|gap|signal: \w+)") == [
        "feed up", "signal: PQ", "feed down", "feed up", "signal: HLG", "gap"]
    assert monitor.said(r"\d+×\d+") == ["64×32", "96×64"]
    frames = logged_frames()
    assert [frame["frame"] for frame in frames] == list(range(len(frames)))
    assert monitor.said(r"stopped after (\d+)") == [str(len(frames))]
    assert len(logs()) >= 2 and all("summary" in log_lines(log)[-1] for log in logs())

    found = report()
    [gap] = found["gaps"]
    assert found["source"] == f"udp://127.0.0.1:{port}" and not found["partial"]
    assert started_s < frames[0]["utc"] / 1e9 < stopped_s
    # The frames that pile up while a stream is probed are dated from when the first is decoded.
    assert returned_s < gap["utc"] / 1e9 < up_s + 1
    assert gaps_s(found) == pytest.approx(holes_s(frames), abs=0.2)
    assert metrics["gap_seconds_total"] == pytest.approx(gaps_s(found)[0])
    assert found["summary"]["missing-frames"] == metrics["missing_frames_total"] >= 10


def test_a_full_disk_a_kill_and_a_restart_are_all_accounted_for(grey):
    port = free_port()
    arguments = [f"rtp://127.0.0.1:{port}", "--log", "a.log", "--listen", 0]
    unlimited = resource.RLIM_INFINITY
    with Sender(grey, port, rtp=True):
        with Monitor(*arguments) as monitor:
            wait_until(lambda: logs() and logs()[0].read_text().count("\n") > 10, monitor.text)
            resource.prlimit(monitor.process.pid, resource.RLIMIT_FSIZE, (1, unlimited))
            monitor.wait_for("cannot be written")
            monitor.wait_for_frames(40)
            resource.prlimit(monitor.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
            monitor.wait_for("being written again")
            assert monitor.metrics()["warnings_total"] >= 2
        assert monitor.process.returncode == -signal.SIGKILL
        time.sleep(1.5)
        with Monitor(*arguments) as monitor:
            monitor.wait_for_frames(10)
            monitor.stop(signal.SIGINT)

    killed, latest = logs()
    assert latest.name == "a.log" and re.fullmatch(r"a-\d{8}T\d{6}Z\.log", killed.name)
    assert "summary" in log_lines(latest)[-1]
    found = report()
    assert found["partial"] and len(found["gaps"]) == 2
    assert gaps_s(found) == pytest.approx(holes_s(logged_frames()), abs=0.2)


def test_it_says_when_it_has_fallen_behind_and_counts_what_it_missed(grey):
    port = free_port()
    with Sender(grey, port), \
            Monitor(f"udp://127.0.0.1:{port}", "--log", "a.log", "--listen", 0) as monitor:
        monitor.wait_for_frames(5)
        monitor.process.send_signal(signal.SIGSTOP)
        time.sleep(3.5)
        monitor.process.send_signal(signal.SIGCONT)
        monitor.wait_for("fell behind the feed")
        missed = int(monitor.wait_for(r"missed (\d+) frame"))
        monitor.wait_for_frames(5)
        assert monitor.metrics()["skipped_frames_total"] == missed
        monitor.stop()
    summary = report()["summary"]
    lost = summary["gap-duration"] / 1e9 / PERIOD_S + summary["missing-frames"]
    assert 0 < missed == pytest.approx(lost, abs=1)


def test_hls_has_even_times_and_no_gaps_and_keeps_its_secrets(grey):
    with live_playlist([b"".join(grey[at:at + 25]) for at in range(0, len(grey), 25)]) as server:
        address = f"{server.host}/live.m3u8"
        environment = {**os.environ, "HDRBRIGHTNESS_URL": f"http://u:SECRET@{address}?t=SECRET"}
        with Monitor("--log", "a.log", "--listen", 0, env=environment) as monitor:
            monitor.wait_for_frames(70)
            monitor.stop()
    assert monitor.said(r"  (feed \w+|gap|warning)") == ["feed up"]
    frames = logged_frames()
    steps_s = [(later["running-time"] - earlier["running-time"]) / 1e9
               for earlier, later in pairwise(frames)]
    assert steps_s == pytest.approx([PERIOD_S] * len(steps_s), abs=0.0011)
    assert (frames[-1]["utc"] - frames[0]["utc"]) / 1e9 == pytest.approx(sum(steps_s), abs=0.2)
    assert report()["source"] == f"http://{address}"
    assert "SECRET" not in monitor.text() + Path("a.log").read_text()


def test_srt_takes_one_caller_after_another_and_keeps_its_passphrase(grey):
    Path("grey.ts").write_bytes(b"".join(grey))
    url = f"srt://127.0.0.1:{free_port()}?passphrase=SECRET-SECRET"
    caller = ["ffmpeg", "-v", "quiet", "-nostdin", "-re", "-i", "grey.ts", "-t", "1.5",
              "-c", "copy", "-f", "mpegts", url]
    with Monitor(f"{url}&mode=listener", "--log", "a.log", "--listen", 0) as monitor:
        for call in (1, 2):
            before = monitor.metrics()["frames_total"]
            wait_until(lambda: subprocess.run(caller, timeout=60).returncode == 0, monitor.text)
            monitor.wait_for("trying again", call)
            assert monitor.metrics()["frames_total"] > before
        monitor.stop()
    assert "SECRET" not in monitor.text() + Path("a.log").read_text()


def test_a_recording_is_played_once_with_a_line_for_each_finding():
    flat_video("a.mp4", [509] * 5 + [800] * 2 + [509] * 5 + [200] * 3 + [64] * 5 + [509], *H264)
    with Monitor("a.mp4", "--limits", "mean-luminance=500", "--log", "a.log",
                 "--listen", 0) as monitor:
        monitor.wait_for("this is a recording")
        counts = {name: value for name, value in monitor.metrics().items() if "{" in name and value}
        monitor.stop()
    assert monitor.said(r"  (?:jump: \S+ stops, (.*)|(breach|cleared): mean-luminance)") == [
        ("brighter step", ""), ("", "breach"), ("", "cleared"), ("darker step", "")]
    assert [jump["kind"] for jump in report()["jumps"]] == ["step", "black"]
    assert counts == {'jumps_total{direction="brighter",kind="step"}': 1,
                      'jumps_total{direction="darker",kind="black"}': 1,
                      'breaches_total{field="mean-luminance"}': 1}
    assert len(logged_frames()) == 21


def test_video_that_cannot_be_measured_is_named_and_waited_out(grey, other):
    port = free_port()
    with Monitor(f"udp://127.0.0.1:{port}", "--crop-top", 40) as monitor:
        with Sender(grey, port):
            monitor.wait_for("warning: .*crop.*; trying again")
        with Sender(other, port):
            monitor.wait_for("signal: HLG")
        monitor.stop()
    assert len(monitor.said("feed up")) == 1


def test_without_a_feed_it_listens_nowhere_and_stops_with_a_summary():
    with Monitor(f"udp://127.0.0.1:{free_port()}", "--log", "a.log") as monitor:
        monitor.wait_for("waiting for")
        tcp_sockets = {f"socket:[{line.split()[9]}]" for table in Path("/proc/net").glob("tcp*")
                       for line in table.read_text().splitlines()[1:]}
        held = {os.path.basename(os.path.realpath(link))
                for link in Path(f"/proc/{monitor.process.pid}/fd").iterdir()}
        assert held and not held & tcp_sockets
        monitor.stop()
    assert log_lines("a.log")[-1]["summary"]["frames"] == 0


def test_a_reader_that_stalls_holds_up_neither_the_log_nor_the_exit(grey):
    port = free_port()
    unread, output = os.pipe()
    os.set_blocking(output, False)
    with contextlib.suppress(BlockingIOError):
        while True:
            os.write(output, bytes(4096))
    os.set_blocking(output, True)
    with Sender(grey, port), subprocess.Popen(
            ["hdrbrightness", "monitor", f"udp://127.0.0.1:{port}", "--log", "a.log"],
            stdout=output) as process:
        try:
            wait_until(lambda: logs() and logs()[0].read_text().count("\n") > 10)
            process.terminate()
            assert process.wait(30) == 128 + signal.SIGTERM
        finally:
            process.kill()
            os.close(unread)
            os.close(output)
    assert "summary" in log_lines("a.log")[-1]


def test_what_cannot_work_is_refused_at_once(film):
    url = f"udp://127.0.0.1:{free_port()}"
    before = film.read_bytes()
    assert "--force" in refusal("monitor", url, "--log", film, status=2)
    assert film.read_bytes() == before
    assert "one URL" in refusal("monitor", status=2)
    assert "needs --log" in refusal("monitor", url, "--log-period", "60", status=2)
    assert "--transfer" in refusal("monitor", url, "--transfer", "none", status=2)
    for address in ["65536", "127.0.0.1", ":0", "127.0.0.1:0,127.0.0.1:0", "0s"]:
        assert "HOST:PORT" in refusal("monitor", url, "--listen", address, status=2)
    assert "cannot open the log" in refusal("monitor", url, "--log", "missing/a.log")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in refusal("monitor", url, "--listen", str(taken.getsockname()[1]))
    mistyped = refusal("monitor", "upd://127.0.0.1:9?key=SECRET", "--quiet")
    assert "'upd' is not supported" in mistyped and "SECRET" not in mistyped


def test_the_manual_has_every_option_and_metric_and_its_first_command_works(flashing):
    page = (ROOT / "docs/channel.md").read_text()
    port = free_port()
    words = re.search(r"```console\n\$ hdrbrightness monitor (.*)", page)[1].split()
    with Sender(flashing, port), Monitor(
            f"udp://127.0.0.1:{port}", *words[1:], "--listen", 0) as monitor:
        monitor.wait_for("breach: ")
        names = {f"hdrbrightness_{name.split('{')[0]}" for name in monitor.metrics()}
        monitor.stop()
    options = [set(re.findall(r"^  (--[a-z-]+)", hdrbrightness(subcommand, "--help").stdout, re.M))
               for subcommand in ("monitor", "scan")]
    assert "--listen" in options[0] - options[1]
    assert [name for name in names | options[0] - options[1] if f"`{name}" not in page] == []

    [log] = Path().glob("*.log")
    jump_s = next(line["jump"]["utc"] for line in log_lines(log) if "jump" in line) // 10 ** 9
    start, end = [time.strftime("%H:%M:%S", time.gmtime(jump_s + offset)) for offset in (0, 1)]
    assert "brighter step" in hdrbrightness("report", log, "--from", start, "--to", end).stdout
