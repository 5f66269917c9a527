"""The brightness of HDR video, by ITU-R BT.2163.

    result = hdrbrightness.measure("film.mp4", limits="jump=4")
    result.frames["il"], result.summary["max-cll"], result.jumps

    meter = hdrbrightness.Meter(transfer="pq", primaries="bt2020", frame_rate=25)
    meter.feed(rgb)["il"]

Keywords are the properties of the hdrbrightness element, with _ for -, and help(Meter) lists them.
Fields keep their hyphens. Light is in cd/m², and times are in nanoseconds.
"""

from . import _engine
from ._meter import Event, Meter
from ._result import Result, measure, read_log
from ._settings import MeterWarning

__all__ = ["Event", "Meter", "MeterWarning", "Result", "measure", "read_log"]
__version__ = _engine.version
