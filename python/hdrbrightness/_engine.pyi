from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

_Fields = dict[str, Any]
# For each field, NumPy's name for its type, and its values.
_Columns = dict[str, tuple[str, Any]]

version: str
avutil_major: int

class Tags:
    """As HdrbTags in hdrbrightness.h."""
    transfer: int
    primaries: int
    matrix: int
    range: int
    interlaced: int
    max_cll: float
    max_fall: float
    mastering_peak: float

class Meter:
    def set(self, property: str, value: bytes, /) -> None: ...
    def start(self) -> None: ...
    def junction(self, name: str, /) -> None: ...
    def finish(self) -> None: ...
    def reset(self) -> None: ...
    def feed_arrays(self, planes: Sequence[NDArray[Any]], is_rgb: bool, is_swapped: bool, bits: int,
                    tags: Tags, time: int, duration: int, /) -> _Fields: ...
    def feed_planes(self, format: str, width: int, height: int,
                    addresses_and_strides: Sequence[tuple[int, int]],
                    tags: Tags, time: int, duration: int, /) -> _Fields: ...
    def take_events(self) -> list[tuple[str, _Fields]]: ...
    def take_warnings(self) -> list[str]: ...
    def summary(self) -> _Fields: ...
    def end_programme(self) -> _Fields: ...

def settings() -> list[tuple[str, str, str, bool]]:
    """Each one's name, help and values, and whether it also applies to a stored log."""

def tags_of_avframe(structure: bytes, /) -> Tags:
    """The bytes must be those of an AVFrame of libavutil `avutil_major`."""

def measure_into(folder: bytes, location: bytes, stream: int,
                 settings: dict[str, bytes], /) -> _Columns:
    """Writes report.json and report.html in the folder."""

def replay_into(folder: bytes, logs: Sequence[bytes], settings: dict[str, bytes], /) -> _Columns:
    """Writes report.json and report.html in the folder."""
