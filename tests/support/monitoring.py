"""Runs `hdrbrightness monitor`, and feeds it on the loopback interface."""

import contextlib
import http.server
import itertools
import re
import signal
import socket
import subprocess
import threading
import time
import urllib.request
from pathlib import Path

from local_server import serving

PERIOD_S = 0.04
PACKET_BYTES = 188
# A key frame in every five, and no reordering, so that a receiver soon has a picture.
H264 = ["-c:v", "libx264", "-preset", "ultrafast", "-qp", "4", "-g", "5", "-bf", "0"]
HEVC = ["-c:v", "libx265", "-preset", "ultrafast", "-x265-params",
        "log-level=none:keyint=5:bframes=0:open-gop=0:pools=1"]


def wait_until(condition, describe=str):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.02)
    return result


def http_get(url):
    without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with without_proxy.open(url, timeout=30) as reply:
        return reply.read().decode()


def frames_of_stream(path):
    """The bytes of each frame of a transport stream that has only video, with its tables."""
    data = Path(path).read_bytes()
    frames, tables = [], b""
    for start in range(0, len(data), PACKET_BYTES):
        packet = data[start:start + PACKET_BYTES]
        pid = int.from_bytes(packet[1:3], "big") & 0x1FFF
        if pid in (0, 0x11, 0x1000):
            tables += packet
            continue
        if packet[1] & 0x40:
            frames.append(b"")
        frames[-1] += tables + packet
        tables = b""
    return frames


@contextlib.contextmanager
def live_playlist(segments, tags=None):
    """Serves /live.m3u8, which lists the latest three segments of a second each, and a new one
    every second. `tags` has the lines that precede a segment, by its number."""
    start_s = time.time()

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            if number := re.match(r"/(\d+)\.ts", self.path):
                body = segments[int(number[1])]
            else:
                first = int(time.time() - start_s)
                head = f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:{first}\n"
                listed = [f"{(tags or {}).get(index, '')}#EXTINF:1,\n{index}.ts\n"
                          for index in range(first, first + 3)]
                body = "".join([head, *listed]).encode()
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with serving(Handler) as server:
        server.aired_s = lambda number: start_s + number - 3  # it is listed as it ends
        yield server


class Monitor(contextlib.AbstractContextManager):
    def __init__(self, *arguments, **options):
        self.process = subprocess.Popen(
            ["hdrbrightness", "monitor", *map(str, arguments)], stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, encoding="utf-8", **options)
        self.lines = []
        self.reader = threading.Thread(target=self.read_lines)
        self.reader.start()

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.reader.join()
        assert not self.said("Sanitizer|runtime error"), self.text()

    def read_lines(self):
        with self.process.stdout as output:
            for line in output:
                self.lines.append(line)

    def text(self):
        return "".join(self.lines)

    def said(self, pattern):
        return re.findall(pattern, self.text())

    def wait_for(self, pattern, times=1):
        wait_until(lambda: len(self.said(pattern)) >= times or self.process.poll(), self.text)
        assert len(self.said(pattern)) >= times, self.text()
        return self.said(pattern)[times - 1]

    def metrics_url(self):
        return self.wait_for(r"serving (\S+)")

    def metrics(self):
        samples = re.findall(r"^hdrbrightness_(\S+) (\S+)$", http_get(self.metrics_url()), re.M)
        return {name: float(value) for name, value in samples}

    def wait_for_frames(self, count):
        """Waits for `count` more frames. The monitor needs --listen."""
        wanted = self.metrics()["frames_total"] + count
        wait_until(lambda: self.metrics()["frames_total"] >= wanted, self.text)

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        assert self.process.wait(30) == 128 + number
        self.reader.join()


class Sender(contextlib.AbstractContextManager):
    """Sends frames over UDP, RTP or TCP at 25 Hz. For TCP it listens."""

    def __init__(self, frames, port, rtp=False, tcp=False):
        self.frames_to_lose = 0
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self.send, args=[frames, port, rtp, tcp])
        self.thread.start()

    def __exit__(self, *_):
        self.stopping.set()
        self.thread.join()

    @staticmethod
    def accept(port):
        with socket.create_server(("127.0.0.1", port)) as server:
            server.settimeout(60)
            return server.accept()[0]

    def send(self, frames, port, rtp, tcp):
        sequence = itertools.count()
        with self.accept(port) if tcp else socket.socket(type=socket.SOCK_DGRAM) as connection, \
                contextlib.suppress(ConnectionError):
            start = time.monotonic()
            for number, frame in enumerate(frames):
                if self.stopping.wait(start + number * PERIOD_S - time.monotonic()):
                    return
                if self.frames_to_lose > 0:
                    self.frames_to_lose -= 1
                    continue
                for at in range(0, len(frame), 7 * PACKET_BYTES):
                    header = b"\x80\x21" + next(sequence).to_bytes(2, "big") + bytes(8)
                    connection.sendto((header if rtp else b"") + frame[at:at + 7 * PACKET_BYTES],
                                      ("127.0.0.1", port))
