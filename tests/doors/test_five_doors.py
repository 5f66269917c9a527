"""The element, scan, monitor, C and Python give the same figures for the same pictures."""

import ctypes
from pathlib import Path

import numpy as np
import pytest
from built_module import import_or_skip
from command import hdrbrightness as command
from command import log_lines, rows
from local_server import free_port
from media import ffmpeg
from model import frames_of, pq_nits
from monitoring import Monitor, Sender, frames_of_stream, wait_until
from pipelines import play

hdrbrightness = import_or_skip()

WIDTH, HEIGHT, FRAMES, COMPARED = 96, 64, 500, 30
FIELDS = ["mean-luminance", "il", "til", "ilr", "max-rgb", "mean-max-rgb", "p50"]
SETTINGS = {"metrics": "distribution", "crop-left": "6"}
OPTIONS = [f"--{name}={value}" for name, value in SETTINGS.items()]
KEYWORDS = {name.replace("-", "_"): value for name, value in SETTINGS.items()}
TAGS = {"transfer": "pq", "primaries": "bt2020", "matrix": "bt2020", "range": "narrow"}


class Picture(ctypes.Structure):
    _fields_ = [("format", ctypes.c_char_p), ("width", ctypes.c_int), ("height", ctypes.c_int),
                ("planes", ctypes.c_void_p * 4), ("strides", ctypes.c_ssize_t * 4),
                ("time", ctypes.c_int64), ("duration", ctypes.c_int64)]


def make_pictures():
    """The first ten are grey, and the rest are coloured and brighter."""
    random = np.random.default_rng(5)
    chroma_shape = (2, HEIGHT // 2, WIDTH // 2)
    dark = [(random.integers(200, 300, (HEIGHT, WIDTH), np.uint16),
             *np.full(chroma_shape, 512, np.uint16)) for _ in range(10)]
    bright = [(random.integers(500, 700, (HEIGHT, WIDTH), np.uint16),
               *random.integers(450, 570, chroma_shape, np.uint16)) for _ in range(COMPARED - 10)]
    return dark + bright


def encode(pictures):
    """Without loss. Flat frames follow, so that the feed outlasts a slow monitor."""
    flat = np.full(WIDTH * HEIGHT * 3 // 2, 512, "<u2").tobytes()
    raw = b"".join(plane.astype("<u2").tobytes() for picture in pictures for plane in picture)
    tags = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc",
            "-color_range", "tv"]
    ffmpeg(*tags, "-f", "rawvideo", "-pix_fmt", "yuv420p10le", "-s", f"{WIDTH}x{HEIGHT}", "-r", 25,
           "-i", "-", *tags, "-c:v", "libx264", "-preset", "ultrafast", "-qp", 0, "-g", 5, "a.ts",
           input=raw + flat * (FRAMES - len(pictures)))
    return "a.ts"


def through_element(video):
    properties = " ".join(f"{name}={value}" for name, value in SETTINGS.items())
    return play(f"hdrvideosrc location={video} ! hdrbrightness {properties} ! fakesink"
                )["hdrbrightness"]


def through_scan(video):
    command("scan", video, *OPTIONS, "--csv", "a.csv")
    return rows("a.csv")


def through_monitor(video):
    port = free_port()
    with Monitor(f"udp://127.0.0.1:{port}", *OPTIONS, "--log", "a.log", "--listen", 0) as monitor:
        wait_until(lambda: f"0100007F:{port:04X}" in Path("/proc/net/udp").read_text())
        with Sender(frames_of_stream(video), port):
            monitor.wait_for_frames(COMPARED)
            monitor.stop()
    return [line for log in sorted(Path().glob("a*.log")) for line in log_lines(log)
            if "frame" in line]


def through_c(library, pictures):
    c = ctypes.CDLL(str(library))
    c.hdrb_meter_new.restype = ctypes.c_void_p
    meter = ctypes.c_void_p(c.hdrb_meter_new())
    for name, value in {**TAGS, **SETTINGS}.items():
        assert c.hdrb_meter_set(meter, name.encode(), value.encode()) == 0
    frames = []
    for index, planes in enumerate(pictures):
        picture = Picture(
            b"yuv420p10le", WIDTH, HEIGHT, tuple(plane.ctypes.data for plane in planes),
            tuple(plane.strides[0] for plane in planes), index * 40_000_000, 40_000_000)
        assert c.hdrb_meter_feed(meter, ctypes.byref(picture)) == 0
        values = {name: ctypes.c_double() for name in FIELDS}
        for name, value in values.items():
            assert c.hdrb_meter_get(meter, name.encode(), ctypes.byref(value)) == 0
        frames.append({name: value.value for name, value in values.items()})
    c.hdrb_meter_free(meter)
    return frames


def through_python(pictures):
    meter = hdrbrightness.Meter(frame_rate=25, **TAGS, **KEYWORDS)
    return [meter.feed(planes, bits=10) for planes in pictures]


def figures(frames):
    return {name: [float(frame[name]) for frame in frames[:COMPARED]] for name in FIELDS}


def test_all_five_agree_exactly(c_library):
    pictures = make_pictures()
    video = encode(pictures)
    found = figures(through_element(video))
    assert len(found["il"]) == COMPARED
    expected = frames_of(pq_nits(luma[:, 6:]).mean() for luma, _, _ in pictures[:10])
    assert found["til"][:10] == pytest.approx([frame["til"] for frame in expected], abs=0.001)

    assert figures(through_scan(video)) == found
    assert figures(through_monitor(video)) == found
    assert figures(through_c(c_library, pictures)) == found
    assert figures(through_python(pictures)) == found
    measured = hdrbrightness.measure(video, **KEYWORDS).frames
    assert {name: list(measured[name][:COMPARED]) for name in FIELDS} == found
