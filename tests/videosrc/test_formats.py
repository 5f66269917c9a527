"""Pixel formats, at their true depths, and pictures that are refused."""

import re
from pathlib import Path

import numpy as np
import pytest
from command import refusal
from media import ffmpeg, needs_ffmpeg_with
from samples import AS_PQ, encode, last_level, level, scan, tags

SIZE = (34, 18)
SUBSAMPLING = {"444": (1, 1), "422": (2, 1), "420": (2, 2), "440": (1, 2), "411": (4, 1),
               "410": (4, 4)}
# Bright, where a code's worth of error in the scale shows most.
YUV, RGB = (0.8, 0.47, 0.53), (0.9, 0.8, 0.7)


def flat_picture(name):
    """The raw bytes, the codes and the depth of one picture in the FFmpeg format `name`."""
    model, alpha, chroma, depth, order = re.fullmatch(
        r"(yuv|gbr|gray|ya|rgb|bgr)(a?)(4\d\d)?p?(\d*)(le|be)?", name).groups()
    bits = {"24": 8, "48": 16, "64": 16, "": 8}.get(depth) or int(depth)
    codes = [round(value * 2 ** bits) for value in (YUV if model == "yuv" else RGB)]
    opacity, pixels = [2 ** bits // 3] * bool(alpha), SIZE[0] * SIZE[1]
    if model == "yuv":
        across, down = SUBSAMPLING[chroma]
        chroma_samples = -(-SIZE[0] // across) * -(-SIZE[1] // down)
        counts = [pixels, chroma_samples, chroma_samples] + [pixels] * len(opacity)
        samples = np.repeat(codes + opacity, counts)
    elif model == "gbr":
        samples = np.repeat([*codes[1:], codes[0], *opacity], pixels)
    elif model in ["gray", "ya"]:
        codes = [codes[0]] * 3
        samples = np.tile([codes[0], 5][:1 + (model == "ya")], pixels)
    else:
        samples = np.tile(codes[::1 if model == "rgb" else -1] + opacity, pixels)
    return samples.astype({"le": "<u2", "be": ">u2", None: "u1"}[order]).tobytes(), codes, bits


def assert_level_is_right(path, name, codes, bits, ranges=("narrow", "full")):
    matrix = "bt2020" if name.startswith("yuv") else "rgb"
    for value_range in ranges:
        report = scan(path, *AS_PQ, "--matrix", matrix, "--range", value_range)
        assert last_level(report) == pytest.approx(
            level(codes, matrix=matrix, full=value_range == "full", bits=bits), abs=0.001)


@pytest.mark.parametrize("name", """
    yuv410p yuv411p yuv440p yuva420p yuva422p yuv420p9le yuv422p9be yuv444p9le yuv420p10be
    yuva420p10be yuva444p10le yuv422p12le yuva444p12le yuv420p14le yuv422p14be yuv444p14le
    yuv420p16le yuv422p16le yuv444p16be yuva420p16le yuva444p16le gray gray9le gray10le gray12be
    gray14le gray16be ya8 gbrp gbrp9le gbrp10be gbrp12le gbrp14le gbrp16be gbrap10le gbrap16le
    bgr24 rgba rgb48be bgr48le rgba64be""".split())
def test_a_raw_format(name):
    raw, codes, bits = flat_picture(name)
    encode("a.nut", raw, name, "-c:v", "rawvideo", size=SIZE)
    assert_level_is_right("a.nut", name, codes, bits)


@pytest.mark.parametrize("name, path, codec", [
    ("yuv440p10le", "a.mkv", "ffv1"), ("yuv440p12le", "a.mkv", "ffv1"), ("ya16be", "a.png", "png"),
    ("gbrp10le", "a.dpx", "dpx"), ("gbrp12le", "a.dpx", "dpx"), ("gbrp10le", "a.mov", "r210"),
    ("bgr24", "a.bmp", "bmp"), ("bgr24", "a.tga", "targa"), ("bgr24", "a.avi", "rawvideo")])
def test_a_coded_format(name, path, codec):
    raw, codes, bits = flat_picture(name)
    encode(path, raw, name, "-c:v", codec, size=SIZE)
    assert_level_is_right(path, name, codes, bits, ["full"])


@needs_ffmpeg_with("libopenjpeg", "-encoders")
def test_twelve_bit_jpeg_2000_in_mxf():
    raw, codes, bits = flat_picture("gbrp12le")
    encode("a.mxf", raw * 2, "gbrp12le", "-c:v", "libopenjpeg", "-numresolution", 2, size=SIZE,
           colour=tags("smpte2084", matrix="rgb", value_range="pc"))
    assert_level_is_right("a.mxf", "gbrp12le", codes, bits)
    assert scan("a.mxf", "--range", "full")["signals"][0]["transfer"] == "pq"


@needs_ffmpeg_with("libopenjpeg", "-encoders")
def test_jpeg_2000_that_may_not_be_rgb():
    encode("a.mxf", flat_picture("yuv444p12le")[0], "yuv444p12le", "-c:v", "libopenjpeg", "-format",
           "j2k", "-numresolution", 2, size=SIZE, colour=tags("smpte2084"))
    report = scan("a.mxf")
    if report["signals"][0]["matrix"] != "bt2020":  # a later FFmpeg may get it right
        assert "as RGB" in report["warnings"][0]["message"]


def test_a_palette():
    palette = np.zeros((256, 4), "u1")
    palette[7] = [90, 150, 200, 255]  # B, G, R, A
    encode("a.png", bytes([7]) * SIZE[0] * SIZE[1] + palette.tobytes(), "pal8", size=SIZE)
    assert_level_is_right("a.png", "pal8", (200, 150, 90), 8, ["full"])


@pytest.mark.parametrize("name, white_share", [("monob", 0.25), ("monow", 0.75)])
def test_one_bit(name, white_share):
    encode("a.nut", bytes([0b11000000]) * 32, name, "-c:v", "rawvideo", size=(16, 16))
    assert last_level(scan("a.nut")) == pytest.approx(np.log2(100 * white_share), abs=0.001)


def test_chroma_of_440_is_interpolated_down_the_picture():
    planes = np.repeat([600, 512, 432, 592], [16 * 4, 16 * 2, 16, 16]).astype("<u2")
    encode("a.mkv", planes.tobytes(), "yuv440p10le", "-c:v", "ffv1", size=(16, 4),
           colour=tags("smpte2084"))
    nits = np.mean([2 ** level((600, 512, cr)) for cr in [432, 472, 552, 592]])
    assert last_level(scan("a.mkv")) == pytest.approx(np.log2(nits), abs=0.001)


@pytest.mark.parametrize("name, pixel_format, codec, cause", [
    ("a.exr", "gbrpf32le", "exr", "floating point"), ("a.nut", "xyz12le", "rawvideo", "XYZ")])
def test_pictures_that_are_refused_by_name(name, pixel_format, codec, cause):
    ffmpeg("-f", "lavfi", "-i", "color=s=16x16", "-frames:v", 1, "-pix_fmt", pixel_format,
           "-c:v", codec, name)
    assert cause in refusal("scan", name)


@pytest.mark.parametrize("width, height", [(16386, 2), (2, 16386), (40000, 40000)])
def test_a_picture_that_is_too_large(width, height):
    Path("a.y4m").write_bytes(
        f"YUV4MPEG2 W{width} H{height} F25:1 Cmono\nFRAME\n".encode() + bytes(16386 * 2))
    line = refusal("scan", "a.y4m")
    assert f"{width}x{height}" in line and "16384" in line


def test_interlaced_420_whose_fields_have_an_odd_height():
    ffmpeg("-f", "lavfi", "-i", "color=white:s=720x486,setfield=tff", "-frames:v", 3, "a.y4m")
    assert [float(row["il"]) for row in scan("a.y4m")["rows"]] == pytest.approx(
        [np.log2(100)] * 3, abs=0.001)
