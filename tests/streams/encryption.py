"""Encrypts segments, as packagers do for HLS."""

import re
import struct
import subprocess
from pathlib import Path

import boxes

CBCS_IV = 7
CLEAR_BYTES = 32


def encrypted(data, key, iv):
    return subprocess.run(["openssl", "aes-128-cbc", "-K", key.hex(), "-iv", f"{iv:032x}"],
                          input=data, check=True, capture_output=True).stdout


def with_encrypted_slice(unit, key, iv):
    """By Apple's MPEG-2 Stream Encryption Format for HTTP Live Streaming."""
    body = bytearray(unit.rstrip(b"\0"))
    if len(body) <= 48 or body[0] & 0x1F not in (1, 5):
        return unit
    places = range(32, len(body) - 16, 160)
    blocks = encrypted(b"".join(body[at:at + 16] for at in places), key, iv)
    for number, at in enumerate(places):
        body[at:at + 16] = blocks[16 * number:][:16]
    return re.sub(b"\0\0(?=[\0-\3])", b"\0\0\3", bytes(body)) + unit[len(body):]


def declare_encryption(init):
    """The scheme cbcs of ISO/IEC 23001-7: one block in ten, with a constant IV."""
    protection = boxes.box(
        b"sinf", boxes.box(b"frma", b"avc1"), boxes.box(b"schm", bytes(4), b"cbcs\0\1\0\0"),
        boxes.box(b"schi", boxes.box(b"tenc", bytes([1, 0, 0, 0, 0, 0x19, 1, 0]), bytes(16),
                                     b"\x10", CBCS_IV.to_bytes(16, "big"))))
    boxes.edit(init, f"{boxes.SAMPLE_TABLE}/stsd",
               lambda entry: entry[:8] + boxes.box(b"encv", entry[16:], protection))


def encrypt_fragment(path, init, key):
    """For declare_encryption(), with one subsample in each sample."""
    sizes = [int(size) for size in re.findall(rb"size=(\d+)", subprocess.check_output(
        ["ffprobe", "-v", "error", "-show_entries", "packet=size", f"concat:{init}|{path}"]))]
    media, start = bytearray(boxes.content_of(path, "mdat")), 0
    for size in sizes:
        places = range(start + CLEAR_BYTES, start + size - 15, 160)
        blocks = encrypted(b"".join(media[at:at + 16] for at in places), key, CBCS_IV)
        for number, at in enumerate(places):
            media[at:at + 16] = blocks[16 * number:][:16]
        start += size
    subsamples = boxes.box(b"senc", struct.pack(">II", 2, len(sizes)), *(
        struct.pack(">HHI", 1, CLEAR_BYTES, size - CLEAR_BYTES) for size in sizes))
    head = boxes.changed(boxes.content_of(path, "moof"), "traf", lambda track: track + subsamples)
    head = boxes.changed(head, "traf/trun",
                         lambda run: run[:8] + struct.pack(">I", len(head) + 16) + run[12:])
    Path(path).write_bytes(boxes.box(b"moof", head) + boxes.box(b"mdat", media))
