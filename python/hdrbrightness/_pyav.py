"""Reads a PyAV VideoFrame's tags and times. PyAV is never imported for a caller who lacks it."""

import struct
import sys
from fractions import Fraction
from typing import Any, Optional

from . import _engine

_TAG_OF_ATTRIBUTE = {"color_trc": "transfer", "color_primaries": "primaries",
                     "colorspace": "matrix", "color_range": "range"}
# AVContentLightMetadata, and the end of AVMasteringDisplayMetadata: the peak, and if it is stated.
_CONTENT_LIGHT = struct.Struct("2I")
_MASTERING_PEAK = struct.Struct("72x2i4xi")


def is_frame(picture: object) -> bool:
    return isinstance(picture, getattr(sys.modules.get("av"), "VideoFrame", ()))


def _structure_of(frame: Any) -> bytes:
    """FFmpeg's wrapped_avframe "encoder" gives a copy of the AVFrame, without its samples."""
    encoder = sys.modules["av"].CodecContext.create("wrapped_avframe", "w")
    encoder.width, encoder.height, encoder.pix_fmt = frame.width, frame.height, frame.format.name
    pts, time_base = frame.pts, frame.time_base
    encoder.time_base = time_base or Fraction(1)
    try:
        return bytes(encoder.encode(frame)[0])
    finally:  # PyAV gives times to a frame that has none
        frame.pts = pts
        if time_base is None:
            frame.time_base = Fraction(0)


def tags_of(frame: Any) -> _engine.Tags:
    # Older PyAV has no attributes for the colour tags, and none has one for the chroma's site.
    if sys.modules["av"].library_versions["libavutil"][0] == _engine.avutil_major:
        tags = _engine.tags_of_avframe(_structure_of(frame))
    else:
        tags = _engine.Tags()
        for attribute, tag in _TAG_OF_ATTRIBUTE.items():
            setattr(tags, tag, int(getattr(frame, attribute, 0)))
        tags.interlaced = int(frame.interlaced_frame)
    # Not frame.side_data, whose cycle of references would keep every frame's samples in memory.
    for side_data in sys.modules["av"].sidedata.sidedata.SideDataContainer(frame):
        kind = getattr(side_data.type, "name", None)
        if kind == "CONTENT_LIGHT_LEVEL":
            tags.max_cll, tags.max_fall = _CONTENT_LIGHT.unpack_from(bytes(side_data))
        elif kind == "MASTERING_DISPLAY_METADATA":
            numerator, denominator, is_stated = _MASTERING_PEAK.unpack_from(bytes(side_data))
            tags.mastering_peak = numerator / denominator if is_stated and denominator else 0
    return tags


def nanoseconds(frame: Any, ticks: Optional[int]) -> Optional[int]:
    return round(ticks * frame.time_base * 10**9) if ticks is not None and frame.time_base else None
