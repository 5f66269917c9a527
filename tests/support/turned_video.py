"""An MP4 with a rotation in its track header."""

import struct
from pathlib import Path

QUARTER_TURN_CLOCKWISE = (0, 1, -1, 0)


def turned(path, matrix=QUARTER_TURN_CLOCKWISE):
    """A copy of the MP4 that is to be shown through `matrix` (ISO/IEC 14496-12, 8.3.2)."""
    data = bytearray(Path(path).read_bytes())
    at, (a, b, c, d) = data.rindex(b"tkhd") + 44, (value << 16 for value in matrix)
    data[at:at + 20] = struct.pack(">5i", a, b, 0, c, d)
    Path("turned.mp4").write_bytes(data)
    return "turned.mp4"
