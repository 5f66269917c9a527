"""Messages and exit statuses, in the manner of the hdrbrightness command."""

import re
import sys
from enum import IntEnum

PROGRAM = "hdrbrightness-farm"


class Status(IntEnum):
    DONE = 0
    FAILED = 1
    WRONG_USAGE = 2
    BREACHED = 3


class Failure(Exception):
    """Ends the run with a message."""
    status = Status.FAILED


class UsageError(Failure):
    status = Status.WRONG_USAGE


def without_secrets(url: str) -> str:
    """Drops a URL's user information, query and fragment, as src/base/secrets.h does."""
    scheme, separator, rest = url.partition("://")
    if not separator:
        return url
    authority = re.split("[/?#]", rest)[0]
    # A port that is no number is the start of a password with an unescaped delimiter in it.
    has_broken_port = re.search(r":(?!\d*$)[^:]*(?<!\])$", authority.rpartition("@")[2])
    at = (rest if has_broken_port else authority).rfind("@")
    return scheme + separator + re.split("[?#]", rest[at + 1:] if at > 0 else rest)[0]


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def say(text: str) -> None:
    """One line on standard error."""
    print(f"{PROGRAM}: {printable(text)}", file=sys.stderr, flush=True)
