"""An MP4 with a rotation in its track header."""

import struct
from pathlib import Path


def turned(path):
    """A copy of the MP4 that is to be shown a quarter turn clockwise (ISO/IEC 14496-12, 8.3.2)."""
    data = bytearray(Path(path).read_bytes())
    matrix = data.rindex(b"tkhd") + 44
    data[matrix:matrix + 20] = struct.pack(">5i", 0, 1 << 16, 0, -1 << 16, 0)
    Path("turned.mp4").write_bytes(data)
    return "turned.mp4"
