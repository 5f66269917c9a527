"""How feeds are reached: addresses, transports, certificates and passphrases, all on loopback."""

import contextlib
import http.server
import socket
import subprocess
import time
from pathlib import Path

import pytest
from camera import camera
from command import hdrbrightness, refusal
from local_server import free_port, serving
from media import needs_ffmpeg_with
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


def short_recording():
    return [Path(video("a.ts", *hevc(), frames=50, size=(64, 64))).read_bytes()]


def test_the_transport_of_rtsp():
    with camera(short_recording()) as server:
        assert "PQ, 64×64" in hdrbrightness("scan", f"{server.url}?rtsp_transport=tcp&b=c").stdout
        setups = [request for request in server.requests if request.startswith("SETUP")]
        assert len(setups) == 1 and "RTP/AVP/TCP" in setups[0]
        assert "/a?b=c RTSP" in server.requests[0]
        assert "rtsp_transport" in refusal("scan", f"{server.url}?rtsp_transport=pigeon")


def test_rtsps_checks_the_certificate():
    with camera(short_recording(), "IP:127.0.0.1") as server:
        assert "ca_file" in refusal("scan", server.url) and server.requests == []
        for query in ["ca_file=own.pem", "tls_verify=0"]:
            assert "PQ, 64×64" in hdrbrightness("scan", f"{server.url}?{query}").stdout
    with camera(short_recording(), "DNS:camera.invalid") as server:
        assert "certificate" in refusal("scan", f"{server.url}?ca_file=own.pem")


@needs_ffmpeg_with("srt", "-protocols")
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
