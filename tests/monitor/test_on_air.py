"""The monitor tells the truth of adverts, of a dead feed, of a breach and of its log."""

import contextlib
import math
import os
import re
import shlex
import signal
import socket
import subprocess
import time
import urllib.parse
from pathlib import Path

import model
import pytest
from camera import camera
from command import ROOT, hdrbrightness, load, log_lines
from flat_video import SDR, flat_video
from local_server import free_port
from monitoring import (H264, HEVC, PERIOD_S, Monitor, Sender, frames_of_stream, live_playlist,
                        wait_until)


def frames_in(log):
    return [line for line in log_lines(log) if "til" in line]


def test_which_advert_was_too_bright_and_when():
    def segments(codes, *encoding, **options):
        frames = frames_of_stream(flat_video("a.ts", codes, *encoding, **options))
        return [b"".join(frames[at:at + 25]) for at in range(0, len(frames), 25)]

    # Two seconds of white SDR, in another codec, on another PID and by another clock.
    programme = segments([200] * 1000, *H264)
    advert = segments([940] * 50, *HEVC, "-mpegts_start_pid", "0x200", "-output_ts_offset", "900",
                      tags=SDR)
    tags = {8: "#EXT-X-DISCONTINUITY\n#EXT-X-CUE-OUT:2\n",
            10: "#EXT-X-DISCONTINUITY\n#EXT-X-CUE-IN\n"}
    with live_playlist(programme[:8] + advert + programme[10:], tags) as server, Monitor(
            f"http://{server.host}/live.m3u8", "--log", "news.log", "--listen", 0,
            "--limits", "jump=4") as monitor:
        monitor.wait_for("junction at break-start")
        metrics = monitor.metrics()
        monitor.stop()

    assert monitor.said(r"  (feed \w+|gap|warning|junction at \S+)") == [
        "feed up", "junction at break-start:", "junction at break-end:"]
    assert metrics['junctions_total{cue="break-start",flagged="true"}'] == 1
    assert metrics['junctions_total{cue="break-start",flagged="false"}'] == 0
    [(peak, trim)] = monitor.said(r"break-start: (\S+) stops .*lower the break by (\S+) stops")
    rise = math.log2(100 / model.pq_nits(200))
    assert float(peak) == pytest.approx(rise * 22.92 / 23.92, abs=0.06)
    assert float(trim) == pytest.approx(rise - 4 * 23.92 / 22.92, abs=0.11)

    frames = frames_in("news.log")
    first = next(index for index, frame in enumerate(frames) if frame["transfer"] == "bt1886")
    assert [frame["transfer"] for frame in frames[first - 1:first + 51]] == \
        ["pq", *["bt1886"] * 50, "pq"]
    # Each frame is dated by when it aired, before the advert, in it and after it.
    errors_s = [frame["utc"] / 1e9 - (server.aired_s(8) + (index - first) * PERIOD_S)
                for index, frame in enumerate(frames)]
    assert max(map(abs, errors_s)) < 1.5 and max(errors_s) - min(errors_s) < 0.4

    page = (ROOT / "docs/channel.md").read_text()
    words = shlex.split(re.search(r"Which advert.*?\$ hdrbrightness (report .*?)\n", page, re.S)[1])
    start, end = [time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(server.aired_s(8) + offset_s))
                  for offset_s in (-3, 60)]
    words[words.index("--from") + 1], words[words.index("--to") + 1] = start, end
    shown = hdrbrightness(*[word.replace("*.log*", ".log") for word in words]).stdout
    assert f"lower the break by {trim} stops" in shown


@pytest.mark.parametrize("protocol", ["udp", "tcp"])
def test_a_clock_that_jumps_ahead_is_no_gap(grey, protocol):
    skipping = grey[:50] + grey[250:]  # by eight seconds
    port = free_port(socket.SOCK_DGRAM if protocol == "udp" else socket.SOCK_STREAM)
    with Monitor(f"{protocol}://127.0.0.1:{port}", "--log", "a.log", "--listen", 0) as monitor:
        monitor.wait_for("waiting for")
        with Sender(skipping, port, tcp=protocol == "tcp"):
            monitor.wait_for_frames(70)
            monitor.stop()
    assert monitor.said(r"  (feed \w+|gap)") == ["feed up"]
    assert frames_in("a.log")[-1]["utc"] / 1e9 < time.time() + 1


@pytest.mark.parametrize("silent_frames, gaps", [(0, []), (50, ["gap"])])
def test_rtsp_has_a_gap_only_where_time_has_passed(grey, silent_frames, gaps):
    with camera(grey[:50] + [b""] * silent_frames + grey[100:250]) as server, \
            Monitor(f"{server.url}?rtsp_transport=tcp", "--listen", 0) as monitor:
        monitor.wait_for_frames(70)
        monitor.stop()
    assert monitor.said(r"  (feed \w+|gap)") == ["feed up", *gaps]


def test_what_a_decoder_held_does_not_bring_a_dead_srt_feed_up(grey):
    Path("grey.ts").write_bytes(b"".join(grey))
    url = f"srt://127.0.0.1:{free_port()}"
    with subprocess.Popen(["ffmpeg", "-v", "quiet", "-nostdin", "-re", "-i", "grey.ts",
                           "-c", "copy", "-f", "mpegts", f"{url}?mode=listener"]) as sender, \
            Monitor(url, "--listen", 0, "--n-threads", 2) as monitor:
        try:
            monitor.wait_for_frames(10)
        finally:
            sender.kill()
        monitor.wait_for("feed down")
        monitor.wait_for("(?s)feed down.*trying again")
        assert monitor.metrics()["feed_up"] == 0
        monitor.stop()
    assert monitor.said(r"  (feed \w+)") == ["feed up", "feed down"]


def test_the_gauge_lasts_as_long_as_the_breach_and_idle_clients_delay_no_scrape(grey):
    gauges = ['limit_breached{field="mean-luminance"}', 'limit_breached{field="il"}']
    port = free_port()
    with Monitor(f"udp://127.0.0.1:{port}", "--listen", 0,
                 "--limits", "mean-luminance=50,il=9") as monitor, contextlib.ExitStack() as stack:
        url = urllib.parse.urlsplit(monitor.metrics_url())
        with Sender(grey, port):
            monitor.wait_for("breach: ")
            monitor.wait_for_frames(5)
            idle = [stack.enter_context(socket.create_connection((url.hostname, url.port)))
                    for _ in range(40)]
            idle[0].sendall(b"GET /metr")
            assert [monitor.metrics()[name] for name in gauges] == [1, 0]
            for client in idle:  # the answer came while they were all still connected
                with pytest.raises(BlockingIOError):
                    client.recv(1, socket.MSG_DONTWAIT)
        monitor.wait_for("feed down")
        assert [monitor.metrics()[name] for name in gauges] == [0, 0]
        monitor.stop()


def test_a_log_that_is_moved_deleted_or_emptied_begins_again(grey):
    port, log = free_port(), Path("a.log")

    def wait_for_lines():
        wait_until(lambda: log.exists() and log.read_text().count("\n") > 5, monitor.text)

    with Sender(grey, port), Monitor(f"udp://127.0.0.1:{port}", "--log", log) as monitor:
        wait_for_lines()
        log.rename("moved-1.log")
        wait_for_lines()
        log.rename("moved-2.log")
        for displace in [log.unlink, lambda: os.truncate(log, 0)]:
            wait_for_lines()
            displace()
        wait_for_lines()
        monitor.stop()
    assert len(monitor.said("deleted, moved or emptied")) == 4
    hdrbrightness("report", "moved-1.log", "moved-2.log", "--json", "moved.json")
    moved = load("moved.json")
    assert not moved["partial"] and not moved["gaps"]
    assert moved["summary"]["frames"] == frames_in("moved-2.log")[-1]["frame"] + 1
    hdrbrightness("report", log, "--json", "last.json")
    assert not load("last.json")["partial"]


def test_a_suspended_monitor_does_not_blame_the_disk(grey):
    port = free_port()
    with Sender(grey, port), \
            Monitor(f"udp://127.0.0.1:{port}", "--log", "a.log", "--listen", 0) as monitor:
        monitor.wait_for_frames(10)
        monitor.process.send_signal(signal.SIGSTOP)
        time.sleep(2.2)
        monitor.process.send_signal(signal.SIGCONT)
        monitor.wait_for_frames(60)
        monitor.stop()
    assert "disk" not in monitor.text()
