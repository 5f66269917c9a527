"""The brightness of HDR video, by ITU-R BT.2163.

    result = hdrbrightness.measure("film.mp4", limits="jump=4")
    result.frames["il"], result.summary["max-cll"], result.jumps

    meter = hdrbrightness.Meter(transfer="pq", primaries="bt2020", frame_rate=25)
    meter.feed(rgb)["il"]

Keywords are the properties of the hdrbrightness element, with _ for -, and help(Meter) lists them.
Fields keep their hyphens. Light is in cd/m², and times are in nanoseconds.
"""

import contextlib
import ctypes

from . import _engine
from ._meter import Event, Meter
from ._result import Result, measure, read_log
from ._settings import MeterWarning

# Debian 12's GStreamer brings libunwind. If that were the first stack unwinder in the global scope,
# plugins would mix it with the one that C++ code is using by now, and abort at their first error.
with contextlib.suppress(OSError):
    ctypes.CDLL("libgcc_s.so.1", ctypes.RTLD_GLOBAL)

__all__ = ["Event", "Meter", "MeterWarning", "Result", "measure", "read_log"]
__version__ = _engine.version
