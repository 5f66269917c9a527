"""An RTSP server on the loopback interface."""

import contextlib
import itertools
import socketserver
import struct
import time

from local_server import serving


class Camera(socketserver.StreamRequestHandler):
    """Serves a transport stream by RTSP, over its own connection only."""

    def handle(self):
        while request := b"\n".join(iter(lambda: self.rfile.readline().strip(), b"")):
            self.server.requests.append(request.decode())
            headers = dict(line.split(": ", 1) for line in request.decode().splitlines()[1:])
            body = b"v=0\r\nm=video 0 RTP/AVP 33\r\n" * request.startswith(b"DESCRIBE")
            transport = headers.get("Transport", "RTP/AVP/TCP")
            self.wfile.write((
                f"RTSP/1.0 {200 if 'TCP' in transport else 461} OK\r\nCSeq: {headers['CSeq']}\r\n"
                f"Session: 1\r\nContent-Length: {len(body)}\r\n"
                + f"Transport: {transport}\r\n" * ("Transport" in headers) + "\r\n"
            ).encode() + body)
            if request.startswith(b"PLAY"):
                with contextlib.suppress(ConnectionError):
                    self.play()
                return

    def play(self):
        sequence, start = itertools.count(), time.monotonic()
        for number, frame in enumerate(self.server.frames):
            time.sleep(max(0, start + number / 25 - time.monotonic()))
            for at in range(0, len(frame), 188):
                self.wfile.write(struct.pack(">cxHBBHII", b"$", 200, 0x80, 33, next(sequence),
                                             number * 3600, 1) + frame[at:at + 188])


@contextlib.contextmanager
def camera(frames, certified_for=None):
    """`frames` are pieces of a transport stream, which it sends at 25 Hz."""
    with serving(Camera, certified_for) as server:
        server.requests, server.frames = [], frames
        server.url = f"rtsp{'s' * bool(certified_for)}://{server.host}/a"
        yield server
