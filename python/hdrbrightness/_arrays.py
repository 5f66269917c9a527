"""Finds the planes of a picture that is given as arrays."""

import operator
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

FLOAT_BITS = 16
# Resizing overshoots a little. Values beyond this are codes or light, not a signal.
FLOAT_OVERSHOOT = 0.5
# Looking at every row would read the whole picture a second time.
ROWS_CHECKED = 16


class Planes(NamedTuple):
    arrays: list[NDArray[Any]]  # Y′, Cb and Cr; G′, B′ and R′; or one, for grey
    is_rgb: bool
    bits: int

    @property
    def is_float(self) -> bool:
        return bool(self.arrays[0].dtype.kind == "f")


def _as_array(picture: object) -> NDArray[Any]:
    array = np.asarray(picture)
    if array.dtype.kind == "f":
        is_readable = array.dtype.isnative and array.itemsize in (4, 8)
        return array if is_readable else array.astype(np.float32)
    if array.dtype.kind != "u" or array.itemsize > 2:
        found = type(picture).__name__ if array.ndim == 0 else array.dtype
        raise TypeError("a picture is an array of uint8, uint16 or floats, a tuple of three such "
                        f"planes, or a PyAV VideoFrame, but this is {found}")
    return array


def _check_signal(plane: NDArray[Any]) -> None:
    low, high = plane.min(initial=0), plane.max(initial=0)
    if not -FLOAT_OVERSHOOT <= low <= high <= 1 + FLOAT_OVERSHOOT:
        raise ValueError(f"floats are a signal from 0 to 1, but these run from {low} to {high}")


def _check_codes(plane: NDArray[Any], bits: int) -> None:
    highest = int(plane[::max(1, len(plane) // ROWS_CHECKED)].max(initial=0))
    if highest >> bits:
        raise ValueError(f"the code {highest} does not fit in bits={bits}")


def _depth(arrays: list[NDArray[Any]], bits: Optional[int]) -> int:
    kind = arrays[0].dtype
    if kind.kind == "f":
        if bits is not None:
            raise ValueError("bits= is for integers; floats are a signal from 0 to 1")
        for plane in arrays:
            _check_signal(plane)
        return FLOAT_BITS
    if bits is None and kind.itemsize == 2:
        raise ValueError("uint16 needs bits=, such as bits=10 for codes up to 1023")
    bits = 8 if bits is None else operator.index(bits)
    if not 8 <= bits <= 8 * kind.itemsize:
        raise ValueError(f"{kind} cannot have bits={bits}")
    if bits < 8 * kind.itemsize:
        for plane in arrays:
            _check_codes(plane, bits)
    return bits


def planes_of(picture: object, bits: Optional[int]) -> Planes:
    if isinstance(picture, (tuple, list)):
        arrays = [_as_array(plane) for plane in picture]
        if [plane.ndim for plane in arrays] != [2, 2, 2]:
            raise ValueError("a tuple must hold three planes, each height x width: Y', Cb and Cr")
        if len({plane.dtype for plane in arrays}) > 1 or arrays[0].dtype.kind == "f":
            raise TypeError("Y', Cb and Cr must be all uint8 or all uint16")
        return Planes(arrays, False, _depth(arrays, bits))
    array = _as_array(picture)
    if array.ndim == 2:
        return Planes([array], False, _depth([array], bits))
    if array.ndim != 3 or array.shape[2] not in (3, 4):
        raise ValueError("a picture is height x width x 3 for RGB, x 4 with alpha, or height x "
                         f"width for grey, but this is {array.shape}")
    return Planes([array[..., 1], array[..., 2], array[..., 0]], True,
                  _depth([array[..., :3]], bits))
