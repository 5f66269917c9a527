"""AVIF, HEIC, DPX, ICC profiles and gain maps."""

import math
import struct
import zlib
from pathlib import Path

import boxes
import numpy as np
import pytest
from command import refusal, run
from media import ffmpeg
from samples import (AS_PQ, CODES, add_png_chunk, encode, hevc, last_level, level, messages, scan,
                     video)

AV1 = ["-c:v", "libaom-av1", "-cpu-used", 8, "-aom-params", "lossless=1"]
PQ_BOX = boxes.colr(9, 16, 9)


def coded_item(brand, luma=CODES[0], *properties):
    """An untagged picture of 64 by 64."""
    raw = np.repeat([luma, *CODES[1:]], [4096, 1024, 1024]).astype("<u2").tobytes()
    encode("item.mp4", raw, "yuv420p10le", *(AV1 if brand == b"avif" else hevc()), size=(64, 64))
    kind, path = (b"av01", "av01/av1C") if brand == b"avif" else (b"hvc1", "hev1/hvcC")
    configuration = boxes.content_of("item.mp4", f"{boxes.SAMPLE_TABLE}/stsd/{path}")
    return kind, boxes.content_of("item.mp4", "mdat"), [
        boxes.box(path[5:].encode(), configuration), boxes.ispe(64, 64), *properties]


def write(data, name="a.heif"):
    Path(name).write_bytes(data)
    return name


@pytest.mark.parametrize("brand", [b"avif", b"heic"])
def test_the_boxes_are_the_containers_tags(brand):
    display = struct.pack(">8HII", *range(8), 40_000_000, 1)
    report = scan(write(boxes.heif(brand, [coded_item(
        brand, CODES[0], PQ_BOX, boxes.box(b"clli", struct.pack(">HH", 1234, 567)),
        boxes.box(b"mdcv", display))])))
    assert report["warnings"] == [] and last_level(report) == pytest.approx(level(), abs=0.002)
    assert [report["signals"][0][name] for name in [
        "declared-max-cll", "declared-max-fall", "mastering-peak"]] == [1234, 567, 4000]


@pytest.mark.parametrize("brand", [b"avif", b"heic"])
def test_tiles_are_joined_and_then_cropped(brand):
    lumas = [400, 500, 600, 700]
    tiles = [coded_item(brand, luma) for luma in lumas]
    nits = [2 ** level((luma, *CODES[1:])) for luma in lumas]
    write(boxes.heif(brand, [boxes.grid_item(2, 2, 96, 80, PQ_BOX), *tiles], [2, 3, 4, 5]),
          "1.heif")
    assert last_level(scan("1.heif")) == pytest.approx(
        math.log2(np.average(nits, weights=[64 * 64, 32 * 64, 64 * 16, 32 * 16])), abs=0.002)
    assert "96×80" in run("sh", "-c", "cat 1.heif | hdrbrightness scan -").stdout
    write(boxes.heif(brand, [boxes.grid_item(2, 2, 96, 80, PQ_BOX, boxes.clap(32, 64, 32, -8)),
                             *tiles], [2, 3, 4, 5]), "2.heif")
    report = scan("%d.heif")
    assert len(report["rows"]) == 2
    assert last_level(report) == pytest.approx(math.log2(nits[1]), abs=0.002)


def test_a_still_that_cannot_be_read():
    tile = coded_item(b"avif")
    assert "truncated" in refusal("scan", write(boxes.heif(b"avif", [tile])[:-5]))
    assert "tiles do not fit" in refusal("scan", write(boxes.heif(
        b"avif", [boxes.grid_item(2, 1, 200, 64), tile, tile], [2, 3])))
    assert "'iovl'" in refusal("scan", write(boxes.heif(b"avif", [(b"iovl", b"x", [])])))


def test_av1_with_the_identity_matrix_is_rgb():
    video("a.mkv", *AV1, "-bsf:v", "av1_metadata=color_primaries=9:transfer_characteristics=16:"
          "matrix_coefficients=0:color_range=pc", colour=["-color_range", "pc"], chroma="444",
          size=(64, 64))
    report = scan("a.mkv")
    assert report["warnings"] == [] and last_level(report) == pytest.approx(
        level((CODES[2], CODES[0], CODES[1]), matrix="rgb", full=True), abs=0.002)


def dpx(low, high, transfer=2):
    data = bytearray(Path(encode("a.dpx", np.full(3 * 256, 573, "<u2").tobytes(), "gbrp10le",
                                 size=(16, 16))).read_bytes())
    order = "<" if data[0] == ord("X") else ">"
    struct.pack_into(f"{order}I4xI5xB", data, 784, low, high, transfer)
    data[800] = 50  # RGB
    return write(data, "a.dpx")


@pytest.mark.parametrize("low, high", [(64, 940), (0, 1023)])
def test_the_reference_codes_of_dpx_give_its_range(low, high):
    report = scan(dpx(low, high), *AS_PQ)
    assert report["warnings"] == [] and last_level(report) == pytest.approx(
        level([573] * 3, matrix="rgb", full=low == 0), abs=0.001)


def test_printing_density_is_refused():
    assert "log camera curve printing density" in refusal("scan", dpx(95, 685, transfer=1))
    assert scan("a.dpx", *AS_PQ)["signals"][0]["transfer"] == "pq"


def jpeg():
    ffmpeg("-f", "lavfi", "-i", "color=gray:s=32x32", "-frames:v", 1, "plain.jpg")
    return Path("plain.jpg").read_bytes()


def test_the_cicp_tag_of_an_icc_profile():
    profile = boxes.icc_profile(9, 16)
    encode("a.png", np.full(3 * 256, 40000, "<u2").tobytes(), "rgb48le", size=(16, 16))
    add_png_chunk("a.png", b"iCCP", b"name\0\0" + zlib.compress(profile))
    report = scan("a.png")
    assert report["warnings"] == [] and last_level(report) == pytest.approx(
        level([40000] * 3, matrix="rgb", full=True, bits=16), abs=0.001)
    add_png_chunk("a.png", b"cICP", bytes([9, 18, 0, 1]))
    assert scan("a.png")["signals"][0]["transfer"] == "hlg"
    write(boxes.with_jpeg_segment(jpeg(), 0xE2, b"ICC_PROFILE\0\1\1" + profile), "a.jpg")
    write(boxes.heif(b"avif", [coded_item(b"avif", 600, boxes.box(b"colr", b"prof", profile))]))
    for name in ["a.jpg", "a.heif"]:
        signal = scan(name)["signals"][0]
        assert (signal["transfer"], signal["primaries"]) == ("pq", "bt2020")


@pytest.mark.parametrize("marker, content", [
    (0xE2, b"urn:iso:std:iso:ts:21496:-1\0"),
    (0xE1, b'hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/"'),
    (0xE1, b'HDRGainMap="http://ns.apple.com/HDRGainMap/1.0/"'), (0xE1, b"a preview")])
def test_a_gain_map_in_a_jpeg(marker, content):
    plain = jpeg()
    companion = boxes.with_jpeg_segment(plain, marker, content)
    report = scan(write(boxes.with_companion(plain, companion), "a.jpg"))
    assert len(report["rows"]) == 1
    assert ("Only its SDR base" in messages(report)) == (content != b"a preview")


@pytest.mark.parametrize("item", [(b"tmap", b"x", []), (
    b"av01", b"x", [boxes.box(b"auxC", bytes(4), b"urn:com:apple:photo:2020:aux:hdrgainmap\0")])])
def test_a_gain_map_in_heif(item):
    for transfer in [13, 16]:
        base = coded_item(b"avif", 600, boxes.colr(9, transfer, 9))
        report = scan(write(boxes.heif(b"avif", [base, item])))
        assert ("Only its SDR base" in messages(report)) == (transfer == 13)
