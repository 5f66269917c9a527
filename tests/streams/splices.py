"""Writes SCTE-35 sections (ANSI/SCTE 35, 9.6), and puts them into a transport stream."""

import itertools
import struct
import zlib
from pathlib import Path

from monitoring import frames_of_stream

FRAME_TICKS = 3600
CUE_PID = 0x200
REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


def sealed(table_id, flags, body):
    """MPEG's CRC is zlib's with the bits in the other order."""
    section = struct.pack(">BH", table_id, flags << 12 | len(body) + 4) + body
    crc = zlib.crc32(section.translate(REVERSED_BITS)) ^ 0xFFFFFFFF
    return section + crc.to_bytes(4, "little").translate(REVERSED_BITS)


def clock_field(flags, ticks):
    return (flags << 33 | ticks % 2 ** 33).to_bytes(5, "big")


def splice_time(pts):
    return b"\x7f" if pts is None else clock_field(0x7F, pts)


def splice_info(kind, command, descriptors=b"", adjustment=0, encrypted=False, length=None):
    return sealed(0xFC, 3, b"\0" + clock_field(0x41 if encrypted else 0, adjustment) + struct.pack(
        ">BBHB", 0, 0xFF, 0xF000 | (length or len(command)), kind) + command
        + struct.pack(">H", len(descriptors)) + descriptors)


def insert(event, pts, out=True, ticks=None, returns=True, components=0, **options):
    flags = out << 7 | (not components) << 6 | bool(ticks) << 5 | (pts is None) << 4 | 0xF
    time = b"" if pts is None else splice_time(pts)
    if components:
        time = bytes([components]) + b"".join(bytes([tag]) + time for tag in range(components))
    duration = clock_field(returns << 6 | 0x3F, ticks) if ticks else b""
    return splice_info(5, struct.pack(">IBB", event, 0x7F, flags) + time + duration + bytes(4),
                       **options)


def cancel_insert(event):
    return splice_info(5, struct.pack(">IB", event, 0xFF))


def segmentation(event, kind=None, ticks=None, upid=b""):
    """Without a kind, it cancels."""
    body = b"CUEI" + struct.pack(">IB", event, 0xFF if kind is None else 0x7F)
    if kind is not None:
        body += b"\xff" + ticks.to_bytes(5, "big") if ticks else b"\xbf"
        body += bytes([9 if upid else 0, len(upid)]) + upid + bytes([kind, 0, 0])
    return bytes([2, len(body)]) + body


def signal(pts, *descriptors, adjustment=0):
    time = splice_time(None if pts is None else pts - adjustment)
    return splice_info(6, time, b"".join(descriptors), adjustment)


def first_pts(path):
    data = Path(path).read_bytes()
    high, middle, low = struct.unpack_from(">BHH", data, data.index(b"\0\0\1\xe0") + 9)
    return (high >> 1 & 7) << 30 | middle >> 1 << 15 | low >> 1


def with_cue_stream(packet, registered):
    """FFmpeg's PMT, with one more stream."""
    if packet[1:3] != b"\x50\x00":
        return packet
    body = packet[8:4 + packet[7]]
    descriptor = b"\x05\x04CUEI" if registered else b""
    body = (body[:7] + struct.pack(">H", 0xF000 | len(descriptor)) + descriptor + body[9:]
            + struct.pack(">BHH", 0x86, 0xE000 | CUE_PID, 0xF000))
    return (packet[:5] + sealed(2, 0xB, body)).ljust(188, b"\xff")


def payloads(sections):
    """End to end, with a pointer to the first that starts in each packet."""
    data, at = b"".join(sections), 0
    starts = list(itertools.accumulate(map(len, sections), initial=0))[:-1]
    while at < len(data):
        pointer = bytes([start - at for start in starts if 0 <= start - at < 183][:1])
        size = 183 if pointer or at + 183 in starts else 184
        yield bool(pointer), pointer + data[at:at + size]
        at += size


def mark(source, target, sections, registered=False):
    """`sections` maps a coded frame's number to those that are sent after it."""
    packets, counter = [], 0
    for number, frame in enumerate(frames_of_stream(source)):
        packets += [with_cue_stream(frame[at:at + 188], registered)
                    for at in range(0, len(frame), 188)]
        for has_start, payload in payloads(sections.get(number, [])):
            header = struct.pack(">BHB", 0x47, has_start << 14 | CUE_PID, 0x10 | counter % 16)
            packets.append(header + payload.ljust(184, b"\xff"))
            counter += 1
    Path(target).write_bytes(b"".join(packets))
    return target
