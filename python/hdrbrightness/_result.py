"""Measures a file, or reads its log."""

import html
import json
import operator
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._settings import Setting, as_properties, keywords_for_logs, warn

Location = Union[str, bytes, "os.PathLike[str]"]
Fields = dict[str, Any]


class Result:
    """A measured video. A notebook shows it as its chart.

    frames: a NumPy array for each field, with a value for each frame; pandas.DataFrame takes it.
        Where a frame lacks a field, it has NaN, -1, False or "".
    summary: the whole video's fields, such as "il", "max-cll" and "max-fall".
    jumps, breaches, gaps, shots: the events, each as a dict of fields.
    junctions, items: where cues divide it, such as those of advert breaks.
    warnings: each with its "message", and the "properties" that correct it.
    signals: how the pictures were read, such as their "transfer".
    partial: True if this is not the whole video.
    html: the page that `hdrbrightness scan --html` writes, without pictures.
    report: all that `hdrbrightness scan --json` writes. Each of its members is also an attribute.
    """

    source: str
    summary: Fields
    jumps: list[Fields]
    breaches: list[Fields]
    gaps: list[Fields]
    shots: list[Fields]
    warnings: list[Fields]
    signals: list[Fields]
    partial: bool

    def __init__(self, frames: dict[str, NDArray[Any]], report: Fields, html: str) -> None:
        self.junctions: list[Fields] = []
        self.items: list[Fields] = []
        vars(self).update(report)
        self.frames = frames
        self.report = report
        self.html = html

    def __repr__(self) -> str:
        counts = [f"{self.summary['frames']} frames", f"{len(self.jumps)} jumps",
                  f"{len(self.breaches)} breaches", f"{len(self.warnings)} warnings"]
        return f"<Result of {self.source!r}: {', '.join(counts + ['partial'] * self.partial)}>"

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and script apart from the notebook's.
        return ('<iframe sandbox="allow-scripts" title="Brightness report" '
                f'style="width:100%;height:900px;border:0" srcdoc="{html.escape(self.html)}">'
                "</iframe>")


def _result_of(write_report: Callable[[bytes], dict[str, tuple[str, Any]]]) -> Result:
    with tempfile.TemporaryDirectory(prefix="hdrbrightness-") as folder:
        columns = write_report(os.fsencode(folder))
        result = Result(
            {name: np.array(values, kind) if kind == "str" else np.frombuffer(values, kind)
             for name, (kind, values) in columns.items()},
            json.loads(Path(folder, "report.json").read_bytes()),
            Path(folder, "report.html").read_bytes().decode(errors="replace"))
    warn((f"{result.source}: {warning['message']}" for warning in result.warnings), stacklevel=3)
    return result


def _name(location: Location) -> bytes:
    name = os.fsencode(location)
    if b"\0" in name:
        raise ValueError("a file's name cannot have a null character")
    return name


def measure(source: Location, *, stream: Optional[int] = None, **settings: Setting) -> Result:
    """Measures a video, as `hdrbrightness scan` does.

    source: a file, a URL, or a sequence such as "shot/f_%06d.dpx".
    stream: which of its video streams, counted from 0.
    settings: as for Meter. Here shots is on, and n_threads is one for each core, by default.

    Raises OSError if nothing can be measured. Of a truncated video it returns a partial result,
    with a warning. Other threads run meanwhile, and Ctrl-C stops it.
    """
    if stream is not None and not 0 <= operator.index(stream) < 2**31:
        raise ValueError("stream is counted from 0")
    properties = {"shots": b"true", "n-threads": b"0", **as_properties(settings)}
    return _result_of(lambda folder: _engine.measure_into(
        folder, _name(source), -1 if stream is None else stream, properties))


def read_log(*logs: Location, **settings: Setting) -> Result:
    """Reads a log, as `hdrbrightness report` does.

    logs: one log, the logs of all the parts of a scan, or the files of one channel, in any order.
    settings: those that assess the measurements, such as limits and ilr_high. They replace the
        log's own.

    Raises OSError for a log that cannot be read, and for logs that do not belong together.
    """
    if not logs:
        raise TypeError("read_log() needs a log")
    properties = as_properties(settings)
    for keyword in settings:
        if keyword not in keywords_for_logs():
            raise TypeError(f"{keyword} needs the video; a log takes only "
                            + ", ".join(keywords_for_logs()))
    return _result_of(lambda folder: _engine.replay_into(
        folder, list(map(_name, logs)), properties))
