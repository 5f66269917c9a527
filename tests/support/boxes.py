"""Writes and edits the boxes of MP4 and HEIF, and the metadata of stills."""

import struct
from pathlib import Path

SAMPLE_TABLE = "moov/trak/mdia/minf/stbl"
# What a box holds ahead of its children.
FIELD_BYTES = {b"stsd": 8, b"meta": 4, **dict.fromkeys([b"avc1", b"hev1", b"av01", b"apch"], 78)}


def box(kind, *parts):
    return struct.pack(">I4s", 8 + sum(map(len, parts)), kind) + b"".join(parts)


def children(data):
    while len(data) >= 8:
        length, kind = struct.unpack_from(">I4s", data)
        yield kind, data[8:length]
        data = data[length:]


def changed(data, path, change):
    """Applies `change` to the content of the first box at a path such as "moov/trak"."""
    name, _, rest = path.partition("/")
    boxes = list(children(data))
    at = [kind for kind, _ in boxes].index(name.encode())
    kind, content = boxes[at]
    own = FIELD_BYTES.get(kind, 0)
    boxes[at] = kind, (content[:own] + changed(content[own:], rest, change) if rest
                       else change(content))
    return b"".join(box(*each) for each in boxes)


def content_of(file, path):
    found = []
    changed(Path(file).read_bytes(), path, lambda content: found.append(content) or content)
    return found[0]


def edit(file, path, change):
    """The index must follow the media, so that no offset moves."""
    Path(file).write_bytes(changed(Path(file).read_bytes(), path, change))
    return file


def add_to_description(file, tag, *boxes):
    return edit(file, f"{SAMPLE_TABLE}/stsd/{tag}", lambda content: content + b"".join(boxes))


def edit_list(*edits):
    """Each is a duration on the movie's timescale, and a time on the media's."""
    return struct.pack(">II", 0, len(edits)) + b"".join(
        struct.pack(">IiI", duration, time, 1 << 16) for duration, time in edits)


def colr(primaries, transfer, matrix, full=False):
    return box(b"colr", b"nclx", struct.pack(">HHHB", primaries, transfer, matrix, full << 7))


def clap(width, height, x_offset=0, y_offset=0):
    return box(b"clap", struct.pack(">8i", width, 1, height, 1, x_offset, 1, y_offset, 1))


def ispe(width, height):
    return box(b"ispe", struct.pack(">III", 0, width, height))


def heif(brand, items, source_ids=()):
    """Items are (type, data, properties). The first is primary, and derived from `source_ids`."""
    def head(offset):
        properties, links, places, types = [], b"", b"", b""
        for number, (kind, data, own) in enumerate(items, 1):
            links += struct.pack(">HB", number, len(own)) + bytes(
                range(len(properties) + 1, len(properties) + len(own) + 1))
            properties += own
            places += struct.pack(">HHHII", number, 0, 1, offset, len(data))
            types += box(b"infe", struct.pack(">IHH4sx", 2 << 24, number, 0, kind))
            offset += len(data)
        sources = struct.pack(f">HH{len(source_ids)}H", 1, len(source_ids), *source_ids)
        return box(b"ftyp", brand, bytes(4), b"mif1") + box(
            b"meta", bytes(4), box(b"hdlr", bytes(8), b"pict", bytes(13)),
            box(b"pitm", struct.pack(">IH", 0, 1)),
            box(b"iloc", struct.pack(">IHH", 0, 0x4400, len(items)), places),
            box(b"iinf", struct.pack(">IH", 0, len(items)), types),
            box(b"iref", bytes(4), box(b"dimg", sources)),
            box(b"iprp", box(b"ipco", *properties),
                box(b"ipma", struct.pack(">II", 0, len(items)), links)))
    return head(len(head(0)) + 8) + box(b"mdat", *(data for _, data, _ in items))


def grid_item(columns, rows, width, height, *properties):
    return (b"grid", struct.pack(">HBBHH", 0, rows - 1, columns - 1, width, height),
            [ispe(width, height), *properties])


def icc_profile(primaries, transfer):
    tag = b"cicp" + bytes(4) + bytes([primaries, transfer, 0, 1])
    return (struct.pack(">I32x4s88x", 156, b"acsp") + struct.pack(">I4sII", 1, b"cicp", 144, 12)
            + tag)


def with_jpeg_segment(jpeg, marker, content):
    return jpeg[:2] + struct.pack(">BBH", 0xFF, marker, len(content) + 2) + content + jpeg[2:]


def with_companion(jpeg, companion):
    """A multi-picture JPEG, by CIPA DC-007."""
    directory = b"MPF\0MM\0*" + struct.pack(">IHHHIII", 8, 1, 0xB001, 4, 1, 2, 0)
    return with_jpeg_segment(jpeg, 0xE2, directory) + companion
