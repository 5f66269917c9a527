"""A dark PQ programme and its adverts, the playlists that join them, and what a scan finds."""

import math
import tempfile
from pathlib import Path

import numpy as np
from command import hdrbrightness, load, log_lines
from media import encode_luma, ffmpeg

FRAME_NS = 40_000_000
DISCONTINUITY = "#EXT-X-DISCONTINUITY"


def tags(transfer, primaries, matrix):
    return ["-color_trc", transfer, "-color_primaries", primaries, "-colorspace", matrix,
            "-color_range", "tv"]


PQ, SDR = tags("smpte2084", "bt2020", "bt2020nc"), tags("bt709", "bt709", "bt709")
HEVC = ["-c:v", "libx265", "-preset", "ultrafast", "-x265-params", "log-level=none:pools=1:"
        "lossless=1:keyint=25:min-keyint=25:scenecut=0:open-gop=0:repeat-headers=1"]
AVC = ["-c:v", "libx264", "-preset", "veryfast", "-qp", 1, "-g", 25, "-pix_fmt", "yuv420p"]


def pq_level(code):
    """IL of a grey, by BT.2100."""
    power = ((code - 64) / 876) ** (32 / 2523)
    return math.log2(1e4 * ((power - 107 / 128) / (2413 / 128 - 2392 / 128 * power))
                     ** (8192 / 1305))


def sdr_level(code):
    return math.log2(100 * ((code - 64) / 876) ** 2.4)


def grey(path, codes, colour, encoding, size=(128, 72), rate=25):
    return encode_luma(path, [np.full(size[::-1], code) for code in codes], colour, encoding, rate)


# Each lasts 2 s, and has a key frame each second.
ITEMS = {"programme": (228, PQ, HEVC, (128, 72)), "advert_hevc": (860, SDR, HEVC, (128, 72)),
         "advert_avc": (860, SDR, AVC, (96, 64)), "advert_pq": (540, PQ, HEVC, (128, 72))}
LEVELS = {name: ("pq", pq_level(code)) if colour is PQ else ("bt1886", sdr_level(code))
          for name, (code, colour, _, _) in ITEMS.items()}


def cut(source, name, *transport_options):
    """Writes NAME.N.ts, and NAME.N.m4s with NAME.init."""
    ffmpeg("-i", source, "-c", "copy", *transport_options, "-f", "segment", "-segment_time", 1,
           f"{name}.%d.ts", "-c", "copy", "-f", "hls", "-hls_time", 1, "-hls_segment_type", "fmp4",
           "-hls_list_size", 0, "-hls_fmp4_init_filename", f"{Path(name).name}.init",
           "-hls_segment_filename", f"{name}.%d.m4s", f"{name}.m3u8")


def segments(name, suffix=".ts", numbers=(0, 1), before=()):
    """The lines of each segment. `before` are tags for the first."""
    first = [*before, *([f'#EXT-X-MAP:URI="{name}.init"'] if suffix == ".m4s" else [])]
    return ["\n".join([*(first if number == numbers[0] else []), "#EXTINF:1.0,",
                       f"{name}.{number}{suffix}"]) for number in numbers]


def stitched(advert, suffix, out=(), back=()):
    return [*segments("programme", suffix),
            *segments(advert, suffix, before=[DISCONTINUITY, *out]),
            *segments("programme", suffix, before=[DISCONTINUITY, *back])]


def hls(entries, sequence=0, ended=True):
    return "\n".join(["#EXTM3U", "#EXT-X-VERSION:7", "#EXT-X-TARGETDURATION:1",
                      f"#EXT-X-MEDIA-SEQUENCE:{sequence}", *entries,
                      *(["#EXT-X-ENDLIST"] if ended else []), ""])


def window(entries, first, size=3):
    """A live playlist, which ends with the last entry. It keeps the map of what has left it."""
    maps = [line for line in "\n".join(entries[:first]).split("\n") if "EXT-X-MAP" in line]
    return hls(maps[-1:] + entries[first:first + size], first, first + size >= len(entries))


def period(name, item, attributes='duration="PT2S"', template="", timeline=""):
    timing = "" if timeline else 'duration="25"'
    return f"""<Period id="{name}" {attributes}><AdaptationSet mimeType="video/mp4">
      <SegmentTemplate timescale="25" {timing} {template or 'startNumber="0"'}
        initialization="$RepresentationID$.init" media="$RepresentationID$.$Number$.m4s">
        {timeline and f"<SegmentTimeline>{timeline}</SegmentTimeline>"}</SegmentTemplate>
      <Representation id="{item}" bandwidth="1000"/></AdaptationSet></Period>"""


def mpd(*periods, attributes='type="static"'):
    return (f'<?xml version="1.0"?>\n<MPD xmlns="urn:mpeg:dash:schema:mpd:2011" {attributes}>'
            f'{"".join(periods)}</MPD>\n')


def written(path, text):
    Path(path).write_text(text)
    return path


class Scan:
    def __init__(self, source, *options, status=0):
        with tempfile.TemporaryDirectory() as folder:
            self.done = hdrbrightness("scan", source, *options, "--log", f"{folder}/a.log",
                                      "--json", f"{folder}/a.json", status=status)
            self.report, lines = load(f"{folder}/a.json"), log_lines(f"{folder}/a.log")
        self.frames, self.transfers, transfer = [], [], None
        for line in lines:
            transfer = line.get("signal", {}).get("transfer", transfer)
            if "il" in line:
                self.frames.append(line)
                self.transfers.append(transfer)
        self.warnings = [warning["message"] for warning in self.report["warnings"]]
        self.levels = [frame["il"] for frame in self.frames]
        self.slots = [frame["stream-time"] / FRAME_NS for frame in self.frames]
        self.cues = {number: frame["cue"] for number, frame in enumerate(self.frames)
                     if "cue" in frame}

    def assert_shows(self, *items, frames=50):
        """Each item's frames, on time and as themselves, and nothing else."""
        counts = frames if isinstance(frames, list) else [frames] * len(items)
        wanted = [LEVELS[item] for item, count in zip(items, counts) for _ in range(count)]
        assert self.transfers == [transfer for transfer, _ in wanted]
        np.testing.assert_allclose(self.levels, [level for _, level in wanted], atol=0.002)
        self.assert_unbroken()

    def assert_counts(self, numbers):
        """These frames of the item `count`."""
        np.testing.assert_allclose(self.levels, [pq_level(300 + 2 * n) for n in numbers],
                                   atol=0.002)

    def assert_unbroken(self):
        assert self.slots == list(range(len(self.frames)))
        assert self.warnings == [] and self.done.stderr == ""
