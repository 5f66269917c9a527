"""HLS's tags, renditions and live playlists."""

from pathlib import Path

import numpy as np
import pytest
from command import hdrbrightness, refusal
from encryption import declare_encryption, encrypt_fragment, encrypted, with_encrypted_slice
from media import encode_luma, ffmpeg
from origin import in_turn, origin
from splices import FRAME_TICKS, first_pts, insert, mark, sealed
from stitching import (AVC, DISCONTINUITY, HEVC, PQ, Scan, cut, grey, hls, pq_level, sdr_level,
                       segments, stitched, window, written)


def counting(suffix=".ts", seconds=1.0):
    return [entry.replace("#EXTINF:1.0", f"#EXTINF:{seconds}")
            for entry in segments("count", suffix, range(6))]


def master(*variants):
    return "#EXTM3U\n" + "".join(f"#EXT-X-STREAM-INF:{attributes}\n{address}\n"
                                 for attributes, address in variants)


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_segments_join_without_damage(suffix):
    """Each transport stream here starts its continuity counters again."""
    scan = Scan(written("a.m3u8", hls(counting(suffix))))
    scan.assert_counts(range(150))
    scan.assert_unbroken()
    assert scan.cues == {}


def test_a_packet_lost_within_a_segment_is_still_damage():
    data = Path("count.2.ts").read_bytes()
    at = len(data) // 188 // 2 * 188
    Path("count.2.ts").write_bytes(data[:at] + data[at + 188:])
    assert "damaged" in Scan(written("a.m3u8", hls(counting()))).warnings[0]


@pytest.mark.parametrize("kind", ["mpegts", "fmp4"])
def test_byte_ranges(kind):
    ffmpeg("-i", "count.mp4", "-c", "copy", "-hls_time", 1, "-hls_playlist_type", "vod",
           "-hls_segment_type", kind, "-hls_flags", "single_file", "a.m3u8")
    lines = Path("a.m3u8").read_text().splitlines()
    ranges = [at for at, line in enumerate(lines) if line.startswith("#EXT-X-BYTERANGE")]
    for at in ranges[2::2]:
        lines[at] = lines[at].split("@")[0]
    written("a.m3u8", "\n".join(lines))
    assert len(ranges) == 6
    Scan("a.m3u8").assert_counts(range(150))
    for has_ranges in [True, False]:
        with origin(has_ranges=has_ranges) as server:
            scan = Scan(f"{server.url}/a.m3u8")
        scan.assert_counts(range(150))
        scan.assert_unbroken()


def test_sample_aes_with_an_open_key():
    noise = np.random.default_rng(1).integers(300, 600, (5, 64, 64))
    encode_luma("clear.h264", list(noise), PQ, [*AVC, "-bf", 0])
    Path("a.key").write_bytes(key := bytes(range(16)))
    Path("secret.h264").write_bytes(b"\0\0\1".join(
        with_encrypted_slice(unit, key, 7)
        for unit in Path("clear.h264").read_bytes().split(b"\0\0\1")))
    assert Path("secret.h264").read_bytes() != Path("clear.h264").read_bytes()
    ffmpeg("-v", "quiet", "-i", "secret.h264", "-c", "copy", "secret.0.ts")
    data = Path("secret.0.ts").read_bytes()
    table = data[data.index(b"\x47\x50\x00") + 5:][:21]  # the PMT, which has a type for it
    Path("secret.0.ts").write_bytes(
        data.replace(table, sealed(2, 0xB, table[3:12] + b"\xdb" + table[13:17])))
    tag = '#EXT-X-KEY:METHOD=SAMPLE-AES,URI="a.key",IV=0x07'
    scan = Scan(written("a.m3u8", hls([tag, *segments("secret", numbers=[0])])))
    assert scan.levels == Scan("clear.h264").levels
    scan.assert_unbroken()
    assert "SAMPLE-AES" in refusal("scan", written("b.m3u8", hls([tag, *counting()])))


def test_sample_aes_in_mp4_with_keys_that_change():
    noise = np.random.default_rng(1).integers(300, 600, (100, 64, 64))
    cut(encode_luma("noise.mp4", list(noise), PQ, AVC), "noise")
    entries = segments("noise", ".m4s", range(4))
    clear = Scan(written("clear.m3u8", hls(entries)))
    keys = [bytes(range(16))] * 2 + [bytes(range(16, 32))] * 2
    for number, key in enumerate(keys):
        encrypt_fragment(f"noise.{number}.m4s", "noise.init", key)
        Path(f"{number}.key").write_bytes(key)
        entries[number] = f'#EXT-X-KEY:METHOD=SAMPLE-AES,URI="{number}.key"\n{entries[number]}'
    declare_encryption("noise.init")
    with origin() as server:
        scan = Scan(f"{server.url}/{written('a.m3u8', hls(entries))}")
    assert scan.levels == clear.levels and len(scan.levels) == 100
    scan.assert_unbroken()
    Path("0.key").write_bytes(bytes(16))
    assert "damaged" in hdrbrightness("scan", "a.m3u8").stderr


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_aes_128_with_keys_that_change(suffix):
    one, two = bytes(range(16)), bytes(range(16, 32))
    Path("one.key").write_bytes(one)
    Path("two.key").write_bytes(two)
    for name, key, iv in [("init", one, 7), (f"0{suffix}", one, 7), (f"1{suffix}", one, 7),
                          (f"2{suffix}", two, 302), (f"3{suffix}", two, 303)]:
        path = Path(f"count.{name}")
        path.write_bytes(encrypted(path.read_bytes(), key, iv))
    entries = counting(suffix)
    entries[4:4] = ["#EXT-X-KEY:METHOD=NONE"]
    entries[2:2] = ['#EXT-X-KEY:METHOD=AES-128,URI="two.key"']
    entries[0:0] = [f'#EXT-X-KEY:METHOD=AES-128,URI="one.key",IV=0x{7:032X}']
    Scan(written("a.m3u8", hls(entries, 300))).assert_counts(range(150))
    with origin() as server:
        Scan(f"{server.url}/a.m3u8").assert_counts(range(150))
        assert server.requests.count("two.key") == 1
    Path("one.key").write_bytes(two)
    assert "its key does not decrypt it" in hdrbrightness("scan", "a.m3u8", status=1).stderr


@pytest.mark.parametrize("key, name", [
    ('METHOD=SAMPLE-AES,URI="skd://k",KEYFORMAT="com.apple.streamingkeydelivery"', "FairPlay"),
    ('METHOD=SAMPLE-AES-CTR,URI="data:,k",'
     'KEYFORMAT="urn:uuid:edef8ba9-79d6-4ace-a3c8-27dcd51d21ed"', "Widevine"),
    ('METHOD=SAMPLE-AES,URI="data:,k",KEYFORMAT="com.microsoft.playready"', "PlayReady")])
def test_drm_is_refused_by_name(key, name):
    line = refusal("scan", written("a.m3u8", hls([f"#EXT-X-KEY:{key}", *counting()])))
    assert f"DRM ({name})" in line


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_a_declared_gap_is_a_gap_and_no_fault(suffix):
    entries = counting(suffix)
    entries[2:4] = [f"#EXT-X-GAP\n{entry}" for entry in entries[2:4]]
    written("a.m3u8", hls(entries))
    with origin() as server:
        scan = Scan(f"{server.url}/a.m3u8")
        assert f"count.2{suffix}" not in server.requests
    assert scan.slots == [*range(50), *range(100, 150)]
    scan.assert_counts(scan.slots)
    assert len(scan.report["gaps"]) == 1 and "missing" not in scan.done.stderr


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_a_clock_that_goes_back_without_a_tag(suffix):
    scan = Scan(written("a.m3u8", hls(segments("programme", suffix) * 2)))
    scan.assert_shows("programme", "programme")


def test_sound_may_begin_before_the_pictures_and_outlast_them():
    ffmpeg("-itsoffset", 2.2, "-i", "programme.mp4", "-f", "lavfi", "-i", "sine=d=7", "-c:v",
           "copy", "-c:a", "aac", "-f", "segment", "-segment_time", 1, "-reference_stream", "a:0",
           "-segment_list", "a.m3u8", "s.%d.ts")
    Scan("a.m3u8").assert_shows("programme")
    between = [*segments("programme"), *segments("s", numbers=[0]), *segments("programme")]
    assert "s.0.ts (it has no" in Scan(written("b.m3u8", hls(between)), status=1).done.stderr
    Path("s.0.ts").write_bytes(Path("s.0.ts").read_bytes()[:3 * 188])
    assert "s.0.ts (it has no frames" in Scan("a.m3u8", status=1).done.stderr


def test_a_last_stretch_may_have_only_sound():
    ffmpeg("-f", "lavfi", "-i", "sine=d=1", "-c:a", "aac", "sound.0.ts")
    entries = segments("programme") + segments("sound", numbers=[0], before=[DISCONTINUITY])
    Scan(written("a.m3u8", hls(entries))).assert_shows("programme")


def test_a_new_map_without_a_discontinuity():
    entries = segments("programme", ".m4s") + segments("advert_avc", ".m4s")
    Scan(written("a.m3u8", hls(entries))).assert_shows("programme", "advert_avc")


def test_a_new_pid_without_a_discontinuity_keeps_the_later_cues_in_place():
    ffmpeg("-i", "advert_avc.mp4", "-c", "copy", "-f", "segment", "-segment_time", 1,
           "-segment_format_options", "mpegts_start_pid=481", "moved.%d.ts")
    entries = segments("programme") + segments("moved")
    scan = Scan(written("a.m3u8", hls([*entries[:3], "#EXT-X-CUE-IN", entries[3]])))
    scan.assert_shows("programme", "advert_avc")
    assert scan.cues == {75: "break-end"}


def test_open_groups_of_pictures_cross_the_segments_of_a_long_stretch():
    """The demuxer is restarted after 256 segments of MP4, and the decoder must not be."""
    codes = [300 + 2 * (n % 150) for n in range(1200)]
    grey("open.mp4", codes, [], [*HEVC[:-1], HEVC[-1] + ":keyint=4:min-keyint=4:open-gop=1:"
         "bframes=3:b-adapt=0:transfer=16:colorprim=9:colormatrix=9:range=limited"], (64, 64))
    ffmpeg("-i", "open.mp4", "-c", "copy", "-hls_time", 0.1, "-hls_playlist_type", "vod",
           "-hls_segment_type", "fmp4", "-hls_segment_options", "movflags=+skip_sidx", "a.m3u8")
    assert Path("a290.m4s").exists()
    scan = Scan("a.m3u8")
    scan.assert_counts([n % 150 for n in range(1200)])
    scan.assert_unbroken()


def test_date_ranges_place_a_break_within_segments():
    start = 'ID="b7",START-DATE="2026-01-05T21:00:01.400+01:00"'
    entries = counting()
    entries[4:4] = [f"#EXT-X-DATERANGE:{start},DURATION=3.2,SCTE35-IN=0xFC"]
    entries[0:0] = ["#EXT-X-PROGRAM-DATE-TIME:2026-01-05T20:00:00Z",
                    f"#EXT-X-DATERANGE:{start},PLANNED-DURATION=3,SCTE35-OUT=0xFC",
                    '#EXT-X-DATERANGE:ID="song",START-DATE="2026-01-05T20:00:03Z",DURATION=1']
    scan = Scan(written("a.m3u8", hls(entries)))
    assert scan.cues == {35: "break-start", 115: "break-end"}
    assert (scan.frames[35]["cue-id"], scan.frames[35]["planned-duration"]) == ("b7", 3e9)


def test_a_section_in_one_stretch_ends_a_break_in_a_later_one():
    out = first_pts("programme.0.ts") + 50 * FRAME_TICKS
    mark("programme.0.ts", "programme.0.ts", {3: [insert(9, out, ticks=50 * FRAME_TICKS)]})
    scan = Scan(written("a.m3u8", hls(stitched("advert_avc", ".ts"))))
    assert scan.cues == {50: "break-start", 100: "break-end"}


def test_only_the_largest_video_is_fetched():
    written("a.m3u8", master(
        ('BANDWIDTH=9000,CODECS="mp4a.40.2"', "sound.m3u8"),
        ('BANDWIDTH=5000,RESOLUTION=96x64,CODECS="mp4a.40.2,avc1.64001f"', "advert_avc.m3u8"),
        ('BANDWIDTH=3000,RESOLUTION=128x72,CODECS="hvc1.2.4.L93",AUDIO="a"', "programme.m3u8"))
        + '#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="en",DEFAULT=YES,URI="sound.m3u8"\n'
        + '#EXT-X-I-FRAME-STREAM-INF:BANDWIDTH=1,RESOLUTION=999x999,URI="trick.m3u8"\n')
    with origin() as server:
        assert Scan(f"{server.url}/a.m3u8").warnings == [
            "There are several video streams: 0 is h264 96x64 at 5 kbit/s, 1 is hevc 128x72 at "
            "3 kbit/s. Reading 1; set the 'stream' property for another."]
        assert {name.split(".")[0] for name in server.requests} == {"a", "programme"}
    Scan("a.m3u8", "--stream", "0").assert_shows("advert_avc")
    assert "no video stream 2" in refusal("scan", "a.m3u8", "--stream", "2")


def test_sizes_that_a_master_leaves_out_are_looked_up():
    ffmpeg("-f", "lavfi", "-i", "sine=d=1", "-hls_playlist_type", "vod", "sound.m3u8")
    scan = Scan(written("a.m3u8", master(
        ("BANDWIDTH=9000", "sound.m3u8"), ("BANDWIDTH=5000", "advert_avc.m3u8"),
        ("BANDWIDTH=3000", "programme.m3u8"))))
    assert "1 is hevc 128x72 at 3 kbit/s. Reading 1" in scan.warnings[0]
    assert "it has no video" in refusal("scan", "sound.m3u8")


def in_pq_master(entries):
    written("media.m3u8", hls(entries))
    return Scan(written("a.m3u8", master(("BANDWIDTH=1,VIDEO-RANGE=PQ", "media.m3u8"))))


def test_video_range_is_a_containers_tag():
    cut(grey("untagged.mp4", [540] * 50, [], HEVC), "untagged")
    scan = in_pq_master(segments("untagged"))
    assert set(scan.transfers) == {"pq"}
    scan = in_pq_master(segments("advert_hevc"))
    assert set(scan.transfers) == {"pq"}
    assert "transfer pq in the container and bt709 in the stream" in scan.warnings[0]


@pytest.mark.parametrize("suffix", [".ts", ".m4s"])
def test_video_range_leaves_adverts_their_own_tags(suffix):
    cut(grey("untagged.mp4", [540] * 50, [], HEVC), "untagged")
    cut(grey("plain.mp4", [860] * 50, [], AVC), "plain")
    scan = in_pq_master([entry for item in ["advert_hevc", "untagged", "plain", "advert_avc"]
                         for entry in segments(item, suffix, before=[DISCONTINUITY])])
    assert scan.levels[::50] == pytest.approx(
        [sdr_level(860), pq_level(540), sdr_level(860), sdr_level(860)], abs=0.002)
    assert "disagree" not in scan.done.stderr


def test_a_playlist_from_windows_with_odd_names():
    Path("a b").mkdir()
    Path("programme.0.ts").rename("a b/20:14:00 é.ts")
    Path("programme.1.ts").rename("a b/#2.jpg")
    text = hls(["#EXTINF:1,a, b", "../a b/20:14:00 é.ts ", "", "#EXTINF:1", "%232.jpg?v=1"])
    Path("a b/list").write_bytes(b"\xef\xbb\xbf" + text.replace("\n", "\r\n").encode())
    Scan("a b/list").assert_shows("programme")
    with origin() as server:
        Scan(f"{server.url}/moved/a%20b/list").assert_shows("programme")


def live(*playlists, status=0):
    with origin({"a.m3u8": in_turn(*playlists)}) as server:
        return Scan(f"{server.url}/a.m3u8", status=status)


def test_a_live_playlist_starts_three_segments_from_its_end():
    entries = counting(seconds=0.1)
    live(window(entries, 0, 5), window(entries, 1, 5)).assert_counts(range(50, 150))


def test_a_live_playlist_survives_a_stale_copy_an_error_and_half_a_file():
    entries = counting(seconds=0.1)
    scan = live(window(entries, 0), window(entries, 1), window(entries, 0), 503, "#EXT",
                window(entries, 3))
    scan.assert_counts(range(150))
    scan.assert_unbroken()


def test_segments_that_leave_a_live_window_are_a_gap():
    entries = counting()
    scan = live(window(entries, 0, 2), window(entries, 4, 2))
    assert scan.slots == [*range(50), *range(100, 150)]
    assert "left the live playlist" in scan.warnings[0] and "count.4.ts" in scan.warnings[0]


def test_an_encoder_that_restarts_its_numbering():
    scan = live(hls(segments("programme"), 500, ended=False), hls(segments("advert_avc")))
    scan.assert_shows("programme", "advert_avc")
    assert scan.cues == {50: "discontinuity"}


def growing(entries, *sizes):
    return [hls(entries[:size], ended=size == len(entries)) for size in sizes]


@pytest.mark.parametrize("sizes", [(1, 2, 3, 4, 6), (3, 4, 6), (6,)])
def test_an_encoder_that_restarts_at_the_same_number(sizes):
    scan = live(hls(segments("advert_pq"), ended=False), *growing(counting(seconds=0.1), *sizes))
    scan.assert_counts([*[120] * 50, *range(150)])
    scan.assert_unbroken()
    assert scan.cues == {50: "discontinuity"}


@pytest.mark.parametrize("dated, sizes", [(True, (3, 4, 6)), (False, (1, 1, 2, 4, 6))])
def test_an_encoder_that_restarts_under_the_same_names(dated, sizes):
    def since(minute):
        first, *rest = counting(seconds=0.1)
        return [f"#EXT-X-PROGRAM-DATE-TIME:2026-01-05T20:{minute}:00Z\n" * dated + first, *rest]

    scan = live(*growing(since(10), 3), *growing(since(11), *sizes))
    scan.assert_counts([*range(75), *range(150)])
    assert scan.cues == {75: "discontinuity"}


@pytest.mark.parametrize("address", ["count.{0}.ts?key={1}", "{1}/count.{0}.ts", "{1}-{0}.ts"])
def test_new_signatures_and_a_cache_that_lags_are_no_restart(address):
    lists = []
    for key, size in enumerate([3, 4, 5, 3, 4, 4, 6]):
        names = [address.format(number, key) for number in range(size)]
        Path(str(key)).mkdir()
        for number, name in enumerate(names):
            Path(name.split("?")[0]).write_bytes(Path(f"count.{number}.ts").read_bytes())
        lists.append(hls([f"#EXTINF:0.1,\n{name}" for name in names], ended=size == 6))
    scan = live(*lists)
    scan.assert_counts(range(150))
    assert scan.cues == {}


def test_a_playlist_on_demand_that_lacks_its_end():
    scan = Scan(written("a.m3u8", hls(["#EXT-X-PLAYLIST-TYPE:VOD", *counting()], ended=False)))
    assert len(scan.frames) == 150 and "no EXT-X-ENDLIST" in scan.warnings[0]


@pytest.mark.parametrize("text, cause", [
    (master(("BANDWIDTH=1", "a.m3u8")), "limit of nesting"),
    (master(*[("BANDWIDTH=1", "a.m3u8")] * 2), "limit of nesting"),
    (master(*[("BANDWIDTH=1", "b.m3u8")] * 257), "limit of 256 renditions"),
    (hls(["#EXTINF:1\n" + "a" * 9000]), "limit of 8192 bytes"),
    (hls([]), "no video segment"),
    (hls(["#EXTINF:one,", "a.ts"]), "line 5 of the playlist: EXTINF has no valid number"),
    (hls(["#EXTINF:1,", "a.m3u8"]), "not a video"),
    (hls(["#EXTINF:1,", "/dev/zero"]), "not a file")], ids=range(8))
def test_a_playlist_that_is_refused(text, cause):
    assert cause in refusal("scan", written("a.m3u8", text))


def test_a_playlist_that_is_too_large():
    written("a.m3u8", hls(["#" + "x" * (32 << 20)]))
    assert "limit of 32 MB" in refusal("scan", "a.m3u8")
    with origin() as server:
        assert "limit of 32 MB" in refusal("scan", f"{server.url}/a.m3u8")
