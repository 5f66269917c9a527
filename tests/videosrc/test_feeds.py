"""How feeds are reached: addresses, transports, certificates and passphrases, all on loopback."""

import contextlib
import http.server
import socket
import socketserver
import ssl
import struct
import subprocess
import threading
import time
from pathlib import Path

import pytest
from command import hdrbrightness, refusal, run
from local_server import free_port, serving
from samples import hevc, video


@pytest.mark.parametrize("scheme", ["udp", "rtp"])
def test_it_listens_only_on_the_address_given(scheme):
    port, deadline = free_port(), time.monotonic() + 60
    with subprocess.Popen(["hdrbrightness", "scan", f"{scheme}://@127.0.0.1:{port}"]) as scan:
        try:
            while f":{port:04X} " not in (table := Path("/proc/net/udp").read_text()):
                assert time.monotonic() < deadline
                time.sleep(0.01)
        finally:
            scan.kill()
    assert f"0100007F:{port:04X} " in table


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
                data = Path("a.ts").read_bytes()
                for at in range(0, len(data), 188):
                    self.wfile.write(struct.pack(">cxHBBHII", b"$", 200, 0x80, 33, at // 188, at, 1)
                                     + data[at:at + 188])
                return


@contextlib.contextmanager
def camera(certified_for=None):
    video("a.ts", *hevc(), frames=50, size=(64, 64))
    with socketserver.TCPServer(("127.0.0.1", 0), Camera) as server:
        if certified_for:
            run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                "-nodes", "-keyout", "key.pem", "-out", "own.pem", "-subj", "/CN=camera", "-addext",
                f"subjectAltName={certified_for}")
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain("own.pem", "key.pem")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.requests = []
        server.url = f"rtsp{'s' * bool(certified_for)}://127.0.0.1:{server.server_address[1]}/a"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        try:
            yield server
        finally:
            server.shutdown()


def test_the_transport_of_rtsp():
    with camera() as server:
        assert "PQ, 64×64" in hdrbrightness("scan", f"{server.url}?rtsp_transport=tcp&b=c").stdout
        setups = [request for request in server.requests if request.startswith("SETUP")]
        assert len(setups) == 1 and "RTP/AVP/TCP" in setups[0]
        assert "/a?b=c RTSP" in server.requests[0]
        assert "rtsp_transport" in refusal("scan", f"{server.url}?rtsp_transport=pigeon")


def test_rtsps_checks_the_certificate():
    with camera("IP:127.0.0.1") as server:
        assert "ca_file" in refusal("scan", server.url) and server.requests == []
        for query in ["ca_file=own.pem", "tls_verify=0"]:
            assert "PQ, 64×64" in hdrbrightness("scan", f"{server.url}?{query}").stdout
    with camera("DNS:camera.invalid") as server:
        assert "certificate" in refusal("scan", f"{server.url}?ca_file=own.pem")


def test_an_srt_passphrase_with_a_plus_sign():
    url = f"srt://127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    with subprocess.Popen(
            ["ffmpeg", "-v", "quiet", "-re", "-i", video("a.ts", *hevc(), frames=25), "-c", "copy",
             "-f", "mpegts", "-passphrase", "one+two&three", f"{url}?mode=listener&linger=1"]
    ) as sender:
        try:
            assert "PQ" in hdrbrightness(
                "scan", f"{url}?passphrase=one+two%26three&connect_timeout=30000").stdout
        finally:
            sender.kill()


def test_a_download_that_is_too_large_to_copy():
    data = Path(video("a.mov", "-c:v", "v210", chroma="422")).read_bytes()

    class Huge(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.wfile.write(b"HTTP/1.0 200 OK\r\nContent-Length: %d\r\n\r\n" % (9 << 30))
            with contextlib.suppress(ConnectionError):
                self.wfile.write(data)
    with serving(Huge) as server:
        line = refusal("scan", f"http://{server.host}/a.mov")
    assert "limit of 8 GiB" in line and "faststart" in line
