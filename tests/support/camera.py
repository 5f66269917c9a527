"""An RTSP server on the loopback interface."""

import contextlib
import itertools
import socketserver
import ssl
import struct
import threading
import time

from command import run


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
    with socketserver.TCPServer(("127.0.0.1", 0), Camera) as server:
        if certified_for:
            run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                "-nodes", "-keyout", "key.pem", "-out", "own.pem", "-subj", "/CN=camera", "-addext",
                f"subjectAltName={certified_for}")
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain("own.pem", "key.pem")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.requests, server.frames = [], frames
        server.url = f"rtsp{'s' * bool(certified_for)}://127.0.0.1:{server.server_address[1]}/a"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server
        finally:
            server.shutdown()
