"""Servers that fail, and what a playlist may open."""

import os
from pathlib import Path

import pytest
from command import hdrbrightness, refusal
from origin import Handler, in_turn, origin
from stitching import Scan, hls, mpd, period, segments, written

COUNT_MPD = mpd(period("one", "count", 'duration="PT6S"'))


def counting(suffix):
    if suffix == ".mpd":
        return written("a.mpd", COUNT_MPD), ".m4s"
    return written("a.m3u8", hls(segments("count", suffix, range(6)))), suffix


def broken_off(handler):
    handler.send_body(handler.file(), 188 * 4)


@pytest.mark.parametrize("form", [".ts", ".m4s", ".mpd"])
def test_a_fetch_that_succeeds_later_leaves_nothing_partial(form):
    source, suffix = counting(form)
    faults = {source: 503, "count.init": 500, f"count.1{suffix}": 404,
              f"count.2{suffix}": broken_off, f"count.4{suffix}": "<html>Busy</html>"}
    with origin({name: in_turn(fault, Handler.file) for name, fault in faults.items()}) as server:
        scan = Scan(f"{server.url}/{source}")
        assert server.requests.count(f"count.2{suffix}") == 2
    scan.assert_counts(range(150))
    scan.assert_unbroken()


def chunked(kept=lambda size: size, keeps_alive=False):
    def route(handler):
        body = handler.file()
        sent = body[:kept(len(body))]
        connection = handler.headers["Connection"].encode() if keeps_alive else b"close"
        handler.wfile.write(b"HTTP/1.1 200 OK\r\nConnection: %s\r\nTransfer-Encoding: chunked"
                            b"\r\n\r\n%x\r\n" % (connection, len(body)) + sent
                            + (b"\r\n0\r\n\r\n" if sent == body else b""))
    return route


def half_the_packets(size):
    return size // 376 * 188


@pytest.mark.parametrize("form", [".ts", ".m4s"])
def test_a_chunked_answer_that_breaks_off_is_fetched_again(form):
    source, _ = counting(form)
    routes = {f"count.{number}{form}": chunked() for number in range(6)}
    routes[f"count.2{form}"] = in_turn(chunked(half_the_packets), chunked())
    routes[f"count.4{form}"] = in_turn(chunked(lambda size: size - 9), chunked())
    with origin(routes) as server:
        scan = Scan(f"{server.url}/{source}")
        assert [server.requests.count(name) for name in routes] == [1, 1, 2, 1, 2, 1]
    scan.assert_counts(range(150))
    scan.assert_unbroken()


def test_a_chunked_answer_that_lacks_only_its_last_packet():
    source, _ = counting(".ts")
    whole, cut = chunked(keeps_alive=True), chunked(lambda size: size - 188, keeps_alive=True)
    with origin({source: whole, "count.2.ts": in_turn(cut, whole)}) as server:
        scan = Scan(f"{server.url}/{source}")
        assert server.requests.count("count.2.ts") == 2
    scan.assert_counts(range(150))
    scan.assert_unbroken()


def test_a_file_in_a_chunked_answer():
    with origin({"count.0.ts": chunked(),
                 "count.1.ts": chunked(lambda size: size - 188, keeps_alive=True)}) as server:
        Scan(f"{server.url}/count.0.ts").assert_counts(range(25))
        assert "partial" in hdrbrightness("scan", f"{server.url}/count.1.ts", status=1).stderr


def test_a_chunked_answer_that_stays_short_is_named():
    with origin({"count.2.ts": chunked(half_the_packets)}) as server:
        scan = Scan(f"{server.url}/{counting('.ts')[0]}")
    assert any("count.2.ts is shorter than the playlist says" in text for text in scan.warnings)


@pytest.mark.parametrize("form", [".ts", ".m4s", ".mpd"])
@pytest.mark.parametrize("missing", [0, 2, 5])
def test_a_segment_that_stays_missing_is_named_and_is_a_gap(form, missing):
    source, suffix = counting(form)
    os.remove(f"count.{missing}{suffix}")
    scan = Scan(source, status=1)
    assert scan.slots == [n for n in range(150) if n // 25 != missing]
    scan.assert_counts(scan.slots)
    assert f"count.{missing}{suffix} (No such file" in scan.done.stderr.splitlines()[-1]
    assert "damaged" not in scan.done.stderr


def test_a_segment_that_is_missing_from_a_live_playlist_is_only_a_warning():
    entries = segments("count", numbers=range(3))
    with origin({"a.m3u8": in_turn(hls(entries, ended=False), hls(entries)),
                 "count.1.ts": in_turn(404)}) as server:
        scan = Scan(f"{server.url}/a.m3u8")
        assert server.requests.count("count.1.ts") == 4
    assert scan.slots == [*range(25), *range(50, 75)]
    assert "count.1.ts" in scan.warnings[0] and "404" in scan.warnings[0]


@pytest.mark.parametrize("suffix, content, cause", [
    (".m4s", slice(0, -100), "truncated"), (".m4s", slice(0, 0), "empty"),
    (".m4s", slice(50, None), "not an MP4"), (".ts", slice(0, 3 * 188), "no frames")])
def test_a_spoilt_segment_costs_only_itself(suffix, content, cause):
    source, _ = counting(suffix)
    Path(f"count.2{suffix}").write_bytes(Path(f"count.2{suffix}").read_bytes()[content])
    scan = Scan(source, status=1)
    assert scan.slots == [*range(50), *range(75, 150)]
    assert f"count.2{suffix}" in scan.done.stderr and cause in scan.done.stderr


def test_cookies_and_credentials_go_with_each_request():
    def guarded(handler):
        allowed = handler.headers["Cookie"] == "token=7" and handler.headers["Authorization"]
        return handler.file() if allowed else handler.answer(401, WWW_Authenticate="Basic realm=a")

    def listing(handler):
        handler.answer(200, hls(segments("programme")).encode(), Set_Cookie="token=7; Path=/")

    with origin({"a.m3u8": listing, "programme.0.ts": guarded, "programme.1.ts": guarded}) as site:
        Scan(f"http://alice:pw@{site.host}/a.m3u8").assert_shows("programme")


def naming(address):
    """Playlists that open it as each kind of thing."""
    return [hls(["#EXTINF:1,", address]),
            hls([f'#EXT-X-MAP:URI="{address}"', "#EXTINF:1,", "count.0.m4s"]),
            hls([f'#EXT-X-KEY:METHOD=AES-128,URI="{address}"', "#EXTINF:1,", "count.0.ts"]),
            f"#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n{address}\n",
            mpd(f"<BaseURL>{address}</BaseURL>", period("one", "count", 'duration="PT1S"'))]


@pytest.mark.parametrize("kind", range(5))
def test_neither_side_reaches_the_other(kind):
    with origin() as server:
        written("a.m3u8", naming(f"{server.url}/count.0.ts")[kind])
        assert "may not open a network address" in refusal("scan", "a.m3u8")
        assert server.requests == []
        written("a.m3u8", naming(f"file://{Path.cwd()}/count.0.ts")[kind])
        assert "only network addresses" in refusal("scan", f"{server.url}/a.m3u8")
        written("a.m3u8", naming(f"tcp://{server.host}/count.0.ts")[kind])
        assert "the protocol 'tcp'" in refusal("scan", f"{server.url}/a.m3u8")


def test_a_remote_segment_cannot_be_a_list_of_files():
    written("list", f"ffconcat version 1.0\n#\x01\nfile {Path.cwd()}/programme.mp4\n")
    written("a.m3u8", hls(["#EXTINF:1,", "list"]))
    with origin() as server:
        assert "no video in a transport stream" in refusal("scan", f"{server.url}/a.m3u8")


@pytest.mark.parametrize("kind", [0, 2, 3])
def test_a_failure_keeps_its_secrets(kind):
    with origin() as server:
        written("a.m3u8", naming(f"http://alice:hunter2@{server.host}/gone?k=s3cr3t here")[kind])
        done = hdrbrightness("scan", f"{server.url}/a.m3u8?k=s3cr3t", status=1,
                             env={**os.environ, "GST_DEBUG": "hdr*:9"})
    assert f"{server.url}/gone" in done.stderr
    assert not any(secret in done.stderr for secret in ["alice", "hunter2", "s3cr3t"])


@pytest.mark.parametrize("kind, redirected", [(0, True), (2, False), (4, False)])
def test_certificates_are_checked_for_segments_and_keys(kind, redirected):
    with origin(certified_for="IP:127.0.0.1") as untrusted:
        address = f"{untrusted.url}/count.0.ts"
        written("a.m3u8", naming("away" if redirected else address)[kind])
        with origin({"away": lambda handler: handler.answer(302, Location=address)}) as server:
            assert "certificate" in refusal("scan", f"{server.url}/a.m3u8").lower()
        assert untrusted.requests == []
