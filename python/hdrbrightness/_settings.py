"""Keywords as the engine's settings, and its warnings as Python's."""

import numbers
import os
import textwrap
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Union

from . import _engine

Setting = Union[str, float, numbers.Real, "os.PathLike[str]", Iterable[Any], None]

_NAMES = {name.replace("-", "_"): name for name, *_ in _engine.settings()}


class MeterWarning(UserWarning):
    """Something that may make the figures wrong, such as a guessed transfer or damaged video."""


def warn(messages: Iterable[str], stacklevel: int) -> None:
    for message in messages:
        warnings.warn(message, MeterWarning, stacklevel=stacklevel + 1)


def _text(keyword: str, value: object) -> bytes:
    if isinstance(value, (str, bytes, os.PathLike)):
        text = os.fsencode(value)
        if b"\0" in text:
            raise ValueError(f"{keyword} has a null character")
        return text
    if isinstance(value, numbers.Real):
        return str(value).encode()
    if isinstance(value, Mapping):
        return b",".join(_text(keyword, name) + b"=" + _text(keyword, item)
                         for name, item in value.items())
    if isinstance(value, Iterable):
        return b",".join(_text(keyword, item) for item in value)
    raise TypeError(f"{keyword} takes text or a number, not {type(value).__name__}")


def as_properties(settings: Mapping[str, Setting]) -> dict[str, bytes]:
    for keyword in settings:
        if keyword not in _NAMES:
            raise TypeError(f"there is no setting '{keyword}'; help(Meter) lists them")
    return {_NAMES[keyword]: _text(keyword, value)
            for keyword, value in settings.items() if value is not None}


def keywords_for_logs() -> list[str]:
    return [name.replace("-", "_") for name, _, _, for_logs in _engine.settings() if for_logs]


def keywords_help() -> str:
    return "".join(
        textwrap.fill(f"{name.replace('-', '_')}: {text} ({values})", 96, initial_indent=" " * 4,
                      subsequent_indent=" " * 8) + "\n"
        for name, text, values, _ in _engine.settings())
