"""Measures pictures that are in memory."""

import numbers
from typing import Any, NamedTuple, Optional

from . import _engine, _pyav
from ._arrays import planes_of
from ._settings import Setting, as_properties, keywords_help, warn

FULL_RANGE = 2


class Event(NamedTuple):
    """Something that happened: its kind, such as "jump-end" or "limit", and its fields."""
    kind: str
    fields: dict[str, Any]


def _time(name: str, value: Optional[int]) -> int:
    if value is None:
        return -1
    if not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} is a whole number of nanoseconds, not {type(value).__name__}")
    if value >= 2**63:
        raise ValueError(f"{name} is too large")
    return max(int(value), -1)


class Meter:
    """Measures pictures one by one, in the order of display.

    Arrays have no tags, so give at least transfer and frame_rate. Other threads run while it
    measures. A wrong value, or settings that do not go together, raise ValueError. The keywords:

    """

    def __init__(self, **settings: Setting) -> None:
        self._meter = _engine.Meter()
        self.set(**settings)
        self._meter.start()

    def set(self, **settings: Setting) -> None:
        """Changes settings for the next picture.

        Once a picture has been measured, settings that do not go together only give a warning.
        """
        for name, value in as_properties(settings).items():
            self._meter.set(name, value)

    def feed(self, picture: object, *, bits: Optional[int] = None, time: Optional[int] = None,
             duration: Optional[int] = None) -> dict[str, Any]:
        """Measures a picture, and returns its fields, such as "il", "til", "ilr" and "max-rgb".

        picture: one of these, with any strides. Integers are never copied.
            - R'G'B', height x width x 3 (or 4, with alpha): uint8, uint16, or floats from 0 to 1.
              It is full range unless `range` is set.
            - Grey, height x width.
            - A tuple of Y', Cb and Cr planes, uint8 or uint16. Their shapes give the subsampling.
            - A PyAV VideoFrame, which brings its own tags and time.
        bits: the depth of the codes in uint16 arrays, such as 10.
        time, duration: in nanoseconds. They are needed only without frame_rate.
        """
        try:
            if _pyav.is_frame(picture):
                if bits is not None:
                    raise ValueError("bits= is for arrays; a frame's format gives its depth")
                return self._feed_frame(picture, time, duration)
            arrays, is_rgb, depth = planes = planes_of(picture, bits)
            tags = _engine.Tags()
            if is_rgb or planes.is_float:
                tags.range = FULL_RANGE
            return self._meter.feed_arrays(arrays, is_rgb, not arrays[0].dtype.isnative, depth,
                                           tags, _time("time", time), _time("duration", duration))
        finally:
            warn(self._meter.take_warnings(), stacklevel=2)

    def _feed_frame(self, frame: Any, time: Optional[int],
                    duration: Optional[int]) -> dict[str, Any]:
        if time is None:
            time = _pyav.nanoseconds(frame, frame.pts)
        if duration is None:
            duration = _pyav.nanoseconds(frame, getattr(frame, "duration", 0) or None)
        return self._meter.feed_planes(
            frame.format.name, frame.width, frame.height,
            [(plane.buffer_ptr, plane.line_size) for plane in frame.planes],
            _pyav.tags_of(frame), _time("time", time), _time("duration", duration))

    def junction(self, name: str = "") -> None:
        """Says that the next picture begins an item, such as an advert, for a "junction" event."""
        self._meter.junction(name)

    def events(self) -> list[Event]:
        """Takes the events since the last call. Only the newest 4096 are kept for it."""
        return [Event(*event) for event in self._meter.take_events()]

    def summary(self) -> dict[str, Any]:
        """The programme so far, with fields such as "frames", "il", "max-cll" and "max-fall"."""
        return self._meter.summary()

    def end_programme(self) -> dict[str, Any]:
        """Returns the summary, and begins another. The eye's adaptation carries on."""
        return self._meter.end_programme()

    def finish(self) -> dict[str, Any]:
        """At the end of the video: ends the events in progress and the log; returns the summary."""
        self._meter.finish()
        warn(self._meter.take_warnings(), stacklevel=2)
        return self.summary()

    def reset(self) -> None:
        """For another video: the adaptation, the summary and the frames' numbers start afresh."""
        self._meter.reset()


Meter.__doc__ = f"{Meter.__doc__ or ''}".rstrip(" ") + keywords_help()
