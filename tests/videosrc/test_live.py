"""Live feeds, sent over the loopback interface."""

import contextlib
import signal
import socket
import struct
import subprocess
import time
from pathlib import Path

import pytest
from command import load
from local_server import free_port
from media import needs_ffmpeg_with
from pipelines import Gst, playing
from samples import HLG, h264, hevc, video, web_server

WAIT_NS = 60 * Gst.SECOND
DATAGRAM_BYTES = 7 * 188


def feed(*encoding, frames=25, **options):
    return Path(video("feed.ts", *encoding, frames=frames, **options)).read_bytes()


def datagrams(data):
    return [data[at:at + DATAGRAM_BYTES] for at in range(0, len(data), DATAGRAM_BYTES)]


def wait_until_bound(port):
    deadline = time.monotonic() + 60
    while f"0100007F:{port:04X}" not in Path("/proc/net/udp").read_text():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def send(port, packets):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        for packet in packets:
            sender.sendto(packet, ("127.0.0.1", port))
            time.sleep(0.001)


@contextlib.contextmanager
def receiving(location, port=None, sink="appsink sync=false"):
    with playing(f'hdrvideosrc name=source location="{location}" n-threads=1 ! {sink} name=sink'
                 ) as pipeline:
        if port:
            wait_until_bound(port)
        yield pipeline


def pull(pipeline, count):
    return [pipeline.get_by_name("sink").emit("try-pull-sample", WAIT_NS) for _ in range(count)]


def steps_s(samples):
    times = [sample.get_buffer().pts for sample in samples]
    return [(later - earlier) / 1e9 for earlier, later in zip(times, times[1:])]


def is_live(pipeline):
    query = Gst.Query.new_latency()
    return pipeline.get_by_name("source").query(query) and query.parse_latency()[0]


# As a pause begins, the source may still be reading what was sent before it.
@pytest.mark.parametrize("second, pause_s, shortest_s, longest_s", [
    ([*hevc(), "-output_ts_offset", 11], 0, 9.9, 10.2),
    (hevc(), 0, 0.04, 0.04),
    ([*hevc(), "-output_ts_offset", 5000], 0, 0.04, 0.04),
    (h264(), 2, 1.5, 10),
    ([*h264(), "-mpegts_start_pid", 0x200, "-output_ts_offset", 1], 2, 1.5, 10)],
    ids=["outage", "clock-jumps-back", "clock-jumps-ahead", "returns-as-h264", "returns-on-a-pid"])
def test_only_real_gaps_stay(second, pause_s, shortest_s, longest_s):
    port, first, second = free_port(), feed(*hevc()), feed(*second, colour=HLG, size=(64, 64))
    with receiving(f"udp://127.0.0.1:{port}", port) as pipeline:
        send(port, datagrams(first + second * (pause_s == 0)))
        samples = pull(pipeline, 15)
        time.sleep(pause_s)
        send(port, datagrams(second * (pause_s > 0)))
        samples += pull(pipeline, 25)
        assert is_live(pipeline)
    steps = steps_s(samples)
    assert shortest_s <= steps.pop(24) <= longest_s
    assert steps == [0.04] * 38
    is_hlg = ["hlg" in sample.get_caps().to_string() for sample in samples]
    assert is_hlg == [False] * 25 + [True] * 15
    assert samples[-1].get_caps().get_structure(0).get_value("width") == 64


def test_rtp_out_of_order():
    port = free_port()
    packets = [struct.pack(">BBHII", 0x80, 33, (65530 + number) % 65536, 0, 1) + payload
               for number, payload in enumerate(datagrams(feed(*hevc(), frames=50)))]
    packets[5:7] = packets[6], packets[5], packets[5]
    with receiving(f"rtp://127.0.0.1:{port}", port) as pipeline:
        send(port, packets)
        samples = pull(pipeline, 40)
    assert steps_s(samples) == [0.04] * 39
    assert not any(sample.get_buffer().has_flags(Gst.BufferFlags.CORRUPTED) for sample in samples)


def test_an_overrun_loses_frames_and_no_more():
    port, data = free_port(), feed(*hevc(), frames=500, size=(64, 64))
    packets = datagrams(data)
    with receiving(f"udp://127.0.0.1:{port}?fifo_size=200", port,
                   "appsink sync=false max-buffers=1") as pipeline:
        send(port, packets[:-20])
        sink = pipeline.get_by_name("sink")
        samples = list(iter(lambda: sink.emit("try-pull-sample", Gst.SECOND), None))
        send(port, packets[-20:])
        samples += pull(pipeline, 20)
    assert max(steps_s(samples)) > 1


def test_live_hls():
    video("a.m3u8", *h264(), "-hls_time", 0.2, "-hls_list_size", 0, "-hls_flags", "omit_endlist",
          frames=60)
    whole = Path("a.m3u8").read_text()
    Path("a.m3u8").write_text(whole[:whole.index("a5.ts") + 6])
    with web_server() as server, receiving(f"{server.url}/a.m3u8") as pipeline:
        samples = pull(pipeline, 5)
        Path("new").write_text(whole)
        Path("new").rename("a.m3u8")
        samples += pull(pipeline, 30)
        assert is_live(pipeline) and not pipeline.query_duration(Gst.Format.TIME)[0]
    assert steps_s(samples) == [0.04] * 34


@pytest.mark.parametrize("location", [
    "udp://127.0.0.1:{port}", "rtp://127.0.0.1:{port}", "{web}/stall?signature=s3cr3t",
    pytest.param("srt://127.0.0.1:{port}?mode=listener",
                 marks=needs_ffmpeg_with("srt", "-protocols"))])
def test_it_stops_while_it_waits(location):
    with web_server() as server:
        with receiving(location.format(port=free_port(), web=server.url)) as pipeline:
            time.sleep(0.3)
            assert is_live(pipeline) == ("stall" not in location)
            query = Gst.Query.new_uri()
            assert pipeline.get_by_name("source").query(query) and "?" not in query.parse_uri()
            assert pipeline.get_bus().pop_filtered(Gst.MessageType.ERROR) is None
            start = time.monotonic()
        assert time.monotonic() - start < 10  # the network's own timeouts are longer


def test_ctrl_c_ends_a_scan_of_a_feed():
    port, packets = free_port(), datagrams(feed(*hevc(), frames=100))
    with subprocess.Popen(["hdrbrightness", "scan", f"udp://127.0.0.1:{port}", "--log", "a.log",
                           "--json", "a.json"]) as scan:
        try:
            wait_until_bound(port)
            send(port, packets)
            while not Path("a.log").exists() or '"frame":20,' not in Path("a.log").read_text():
                assert scan.poll() is None
                time.sleep(0.05)
        finally:
            scan.send_signal(signal.SIGINT)
        assert scan.wait(60) == 130
    assert load("a.json")["summary"]["frames"] > 20
