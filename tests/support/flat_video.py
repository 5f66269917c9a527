"""Lossless videos of flat grey frames, or of any luma, so that their right values are known."""

import numpy as np
from media import encode_luma

PQ = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc"]
HLG = ["-color_primaries", "bt2020", "-color_trc", "arib-std-b67", "-colorspace", "bt2020nc"]
SDR = ["-color_primaries", "bt709", "-color_trc", "bt709", "-colorspace", "bt709"]
LOSSLESS_HEVC = ["-c:v", "libx265", "-preset", "ultrafast", "-x265-params",
                 "log-level=none:lossless=1:keyint=10:pools=1"]


def luma_video(path, pictures, *encoding, tags=PQ, rate=25):
    """`pictures` is arrays of 10-bit narrow-range codes."""
    return encode_luma(path, pictures, [*tags, "-color_range", "tv"], encoding or LOSSLESS_HEVC,
                       rate)


def flat_video(path, codes, *encoding, **options):
    return luma_video(path, [np.full((32, 64), code) for code in codes], *encoding, **options)
