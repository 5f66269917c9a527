"""Well-formed inputs, from which each fuzz target starts."""

import gzip
import struct
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/support"))

import boxes  # noqa: E402
from media import ffmpeg  # noqa: E402

# Without their CRCs: a splice_insert with a duration, and a time_signal that starts a break.
SPLICE_INSERT = bytes.fromhex(
    "fc3025 00 0000000000 00 fff014 05 00000007 7f ef fe00015f90 fe0002bf20 00000000 0000")
TIME_SIGNAL = bytes.fromhex(
    "fc302c 00 0000000000 00 fff005 06 fe00015f90 0016 0214 43554549 00000009 7f ff 000002bf20 "
    "0000 34 0000")


def encoded(name, *options):
    ffmpeg("-f", "lavfi", "-i", "color=s=32x32:d=0.12", *options, name)
    data = Path(name).read_bytes()
    Path(name).unlink()
    return data


def containers():
    movie = encoded("seed.mov", "-c:v", "libx264", "-timecode", "10:00:00:00")
    more = (boxes.colr(9, 16, 9) + boxes.clap(16, 16) + boxes.box(b"logs", b"apple-log")
            + boxes.box(b"dvcC", bytes([1, 0, 10, 13, 0]))
            + boxes.box(b"colr", b"prof", boxes.icc_profile(9, 16)))
    movie = boxes.changed(movie, f"{boxes.SAMPLE_TABLE}/stsd/avc1", lambda entry: entry + more)
    tile = (b"av01", b"tile", [boxes.ispe(8, 8), boxes.box(b"irot", b"\1")])
    jpeg = encoded("seed.jpg", "-frames:v", 1)
    return [boxes.changed(movie, f"{boxes.SAMPLE_TABLE}/stsd", lambda table: table + table[8:]),
            encoded("seed.mp4", "-c:v", "mpeg4", "-movflags", "frag_keyframe"),
            encoded("seed.mkv", "-c:v", "ffv1"), encoded("seed.mxf", "-c:v", "mpeg2video")[:8000],
            boxes.heif(b"avif", [boxes.grid_item(2, 1, 16, 8), tile, tile], [2, 3]),
            boxes.with_companion(jpeg, jpeg), boxes.icc_profile(9, 16),
            encoded("seed.avi")[:6000], encoded("seed.flv"), encoded("seed.y4m"),
            encoded("seed.ivf")]


def nal_units():
    return [encoded("seed.h264", "-x264-params",
                    "alternative-transfer=arib-std-b67:pic-struct=1:nal-hrd=vbr:vbv-maxrate=99:"
                    "vbv-bufsize=99:cqm=jvt"),
            encoded("seed.h265", "-x265-params", "log-level=none:pools=1:atc-sei=18:info=0")
            + bytes.fromhex("000001 4e01 88 06 604000400010 80")]


def transport():
    stream = encoded("seed.ts", "-c:v", "mpeg2video")
    return [SPLICE_INSERT, TIME_SIGNAL,
            b"".join(struct.pack(">BBHII", 0x80, 33, at // 188, 0, 1) + stream[at:at + 188]
                     for at in range(0, len(stream), 188))]


def hls():
    return [b"""#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="b",URI="c.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=9,RESOLUTION=8x8,CODECS="hvc1.2,mp4a.40.2",VIDEO-RANGE=PQ
../high.m3u8
""", b"""#EXTM3U
#EXT-X-TARGETDURATION:2
#EXT-X-MEDIA-SEQUENCE:7
#EXT-X-PLAYLIST-TYPE:VOD
#EXT-X-PROGRAM-DATE-TIME:2026-01-05T20:00:00.5+01:00
#EXT-X-MAP:URI="init.mp4",BYTERANGE="9@0"
#EXT-X-KEY:METHOD=AES-128,URI="key",IV=0x000102030405060708090a0b0c0d0e0f
#EXT-X-DATERANGE:ID="a",START-DATE="2026-01-05T19:00:01Z",PLANNED-DURATION=2,SCTE35-OUT=0x%s00000000
#EXTINF:2.0,
#EXT-X-BYTERANGE:100@9
a%%20b.m4s?c=d
#EXT-X-DISCONTINUITY
#EXT-X-CUE-OUT:DURATION=2
#EXTINF:2,
//example.com/./b/../c.ts
#EXT-X-CUE-IN
#EXT-X-GAP
#EXTINF:2,
/d.ts
#EXT-X-ENDLIST
""" % SPLICE_INSERT.hex().encode()]


def mpd():
    def manifest(attributes, *periods):
        return (f"<MPD {attributes}><BaseURL>a/</BaseURL>" + "".join(
            f'<Period {when}><AdaptationSet mimeType="video/mp4"><Representation id="v" '
            f'bandwidth="9" width="8">{segments}</Representation></AdaptationSet></Period>'
            for when, segments in periods) + "</MPD>").encode()
    numbered = ('<SegmentTemplate timescale="25" duration="50" startNumber="3" '
                'initialization="$RepresentationID$" media="$Number%05d$-$Bandwidth$$$"/>')
    timed = ('<SegmentTemplate timescale="9" presentationTimeOffset="4" media="$Time$">'
             '<SegmentTimeline><S t="4" d="9" r="2"/><S d="5" r="-1"/></SegmentTimeline>'
             '</SegmentTemplate>')
    listed = ('<SegmentList duration="2"><Initialization range="0-8"/>'
              '<SegmentURL media="b" mediaRange="9-99"/></SegmentList>')
    return [manifest('mediaPresentationDuration="PT1M2.5S"', ('duration="PT9S"', numbered),
                     ('duration="PT9S"', timed), ('start="PT18S"', listed)),
            manifest('type="dynamic" availabilityStartTime="2026-01-05T20:00:00Z" '
                     'minimumUpdatePeriod="PT2S"', ('start="PT0S"', numbered))]


def lists():
    return [b"\xef\xbb\xbf#EXTM3U\r\n#EXTINF:3,A\r\n#EXTVLCOPT:start-time=1.5\r\n"
            b"#EXTVLCOPT:stop-time=4\r\n#HDRBRIGHTNESS:gain=-1.5\r\nfile:///dev/%6Eull\r\n",
            b'"/dev/null"\n',
            b"ffconcat version 1.0\nfile 'a b.mp4'\ninpoint 1.5\noutpoint 0:03\nduration 2\n"]


def limits():
    return [b"mean-luminance=5..160,max-rgb=declared,jump=4", b" il = ..7.5e0 , flash-area=0.25"]


def times():
    return [b"20:14", b"20:14:30Z", b"2026-12-21 20:14+01:00", b"+1:30", b"1h30m", b"90.5s",
            b"00:00:59;29"]


def log():
    def short(path):
        lines = path.read_bytes().splitlines(keepends=True)
        return b"".join(lines[:6])
    stored = [short(path) for path in sorted((ROOT / "tests/fixtures").glob("*.log"))]
    return stored + [gzip.compress(stored[0], mtime=0)]


SEEDS = {make.__name__: make
         for make in [containers, nal_units, transport, hls, mpd, lists, limits, times, log]}


def write_seeds(target, folder):
    folder.mkdir(exist_ok=True)
    paths = []
    for number, seed in enumerate(SEEDS[target]()):
        paths.append(folder / f"seed-{number}")
        paths[-1].write_bytes(seed)
    return paths
