"""What a container says beyond its colour tags, and sources that are refused for what they are."""

import subprocess
import uuid
from pathlib import Path

import boxes
import numpy as np
import pytest
from command import hdrbrightness, refusal, run
from samples import AS_PQ, CODES, PQ, SDR, encode, h264, last_level, level, remux, scan, video

MPEG2 = ["-c:v", "mpeg2video", "-pix_fmt", "yuv420p"]


def padded(path, *options):
    """64 by 64, with bright padding: 4 on the left, 12 on the right, 8 above and 16 below."""
    luma = np.full((64, 64), 900)
    luma[8:48, 4:52] = CODES[0]
    raw = np.concatenate([luma.ravel(), np.repeat(CODES[1:], 1024)]).astype("<u2").tobytes()
    return encode(path, raw, "yuv420p10le", "-c:v", "libx264", "-qp", 0, *options, colour=PQ,
                  size=(64, 64))


def check_crop(path):
    assert last_level(scan(path)) == pytest.approx(level(), abs=0.002)
    assert "48×40" in run("sh", "-c", f"cat {path} | hdrbrightness scan -").stdout


@pytest.mark.parametrize("name", ["a.mov", "a.mp4"])
def test_the_clean_aperture(name):
    check_crop(boxes.add_to_description(padded(name), "avc1", boxes.clap(48, 40, -4, -4)))


def test_an_aperture_outside_the_picture_is_ignored():
    boxes.add_to_description(padded("a.mp4"), "avc1", boxes.clap(48, 40, 30, 0))
    if subprocess.run(["ffprobe", "-v", "quiet", "a.mp4"]).returncode != 0:
        pytest.skip("this FFmpeg refuses such a file itself, as 7.1 does")
    assert "64×64" in hdrbrightness("scan", "a.mp4").stdout


def test_the_pixel_crop_of_matroska():
    """The crop takes the place of the colour, which the stream repeats."""
    data = bytearray(Path(padded("a.mkv", "-write_crc32", 0)).read_bytes())
    at = data.index(b"\x55\xb0")
    crop = b"".join(bytes([0x54, field, 0x81, px])
                    for field, px in [(0xAA, 16), (0xBB, 8), (0xCC, 4), (0xDD, 12)])
    spare = 3 + data[at + 2] - 0x80 - len(crop) - 2
    data[at:at + len(crop) + 2 + spare] = crop + bytes([0xEC, 0x80 + spare]) + bytes(spare)
    Path("a.mkv").write_bytes(data)
    check_crop("a.mkv")


def sony_xml(curve):
    return boxes.box(b"meta", bytes(4), boxes.box(
        b"xml ", bytes(4), b'<Item name="CaptureGammaEquation" value="%s"/>' % curve))


def test_camera_log_is_refused_by_name():
    boxes.add_to_description(video("apple.mov", *h264(), colour=()), "avc1",
                             boxes.box(b"logs", b"com.apple.rec2020.apple-log"))
    plain = Path(video("a.mp4", *h264(), colour=SDR)).read_bytes()
    Path("sony.mp4").write_bytes(plain + sony_xml(b"s-log3-cine"))
    remux("a.mp4", "arri.mov", "-movflags", "use_metadata_tags", "-metadata",
          "com.arri.camera.ColorGammaSxS=LOG-C")
    data = Path(video("sony.mxf", *MPEG2, colour=SDR)).read_bytes()
    at = data.index(b"\x32\x10\0\x10") + 4
    Path("sony.mxf").write_bytes(
        data[:at] + bytes.fromhex("060e2b34040101060e06040101010508") + data[at + 16:])
    for name, curve in [("apple.mov", "Apple Log"), ("sony.mp4", "S-Log3"), ("arri.mov", "LOG-C"),
                        ("sony.mxf", "S-Log2")]:
        assert f"log camera curve {curve}," in refusal("scan", name)
        assert scan(name, *AS_PQ)["signals"][0]["transfer"] == "pq"
    Path("a.mp4").write_bytes(plain + sony_xml(b"rec709"))
    assert scan("a.mp4")["warnings"] == []


def test_a_converted_file_may_keep_the_cameras_metadata():
    Path("a.mp4").write_bytes(Path(video("a.mp4", *h264())).read_bytes() + sony_xml(b"s-log3"))
    assert last_level(scan("a.mp4")) == pytest.approx(level(), abs=0.002)


@pytest.mark.parametrize("kind, profile", [(b"dvvC", 10), (b"dvwC", 20)])
def test_dolby_vision_without_a_base_layer(kind, profile):
    video("a.mp4", "-c:v", "libaom-av1", "-cpu-used", 8, colour=(), size=(64, 64), frames=1)
    boxes.add_to_description("a.mp4", "av01", boxes.box(kind, bytes([1, 0, profile << 1, 13, 0])))
    boxes.edit("a.mp4", f"{boxes.SAMPLE_TABLE}/stsd", lambda table: table.replace(b"av01", b"dav1"))
    assert "Dolby Vision profile 5, 10.0 or 20" in refusal("scan", "a.mp4")


def test_raw_video():
    line = refusal("scan", video("a.yuv", size=(64, 64)))
    assert "raw video" in line
    command = line[line.index("ffmpeg"):].replace("3840x2160", "64x64").replace("FILE", "a.yuv")
    assert "6 frames" in run("sh", "-c", command).stdout


def composition(namespace):
    track = uuid.UUID(int=7).urn
    Path("ASSETMAP.xml").write_text(
        f"<AssetMap><AssetList><Asset><Id>{track}</Id><ChunkList><Chunk><Path>picture.mxf</Path>"
        "</Chunk></ChunkList></Asset></AssetList></AssetMap>")
    Path("CPL.xml").write_text(
        f'<?xml version="1.0"?>\n<CompositionPlaylist xmlns="{namespace}"><Id>{track}</Id>'
        "<ContentTitle>A</ContentTitle><EditRate>25 1</EditRate>"
        "<SegmentList><Segment><SequenceList>"
        f"<MainImageSequence><TrackId>{track}</TrackId><ResourceList><Resource><IntrinsicDuration>6"
        "</IntrinsicDuration><EntryPoint>2</EntryPoint><SourceDuration>4</SourceDuration>"
        f"<TrackFileId>{track}</TrackFileId></Resource></ResourceList></MainImageSequence>"
        "</SequenceList></Segment></SegmentList></CompositionPlaylist>")
    return "CPL.xml"


def test_a_composition_playlist():
    assert "MXF picture track file" in refusal(
        "scan", composition("http://www.smpte-ra.org/schemas/429-7/2006/CPL"))
    composition("http://www.smpte-ra.org/schemas/2067-3/2016")
    if " imf " not in run("ffmpeg", "-v", "quiet", "-demuxers").stdout:
        pytest.skip("this FFmpeg has no IMF demuxer")
    assert "picture.mxf" in refusal("scan", "CPL.xml")
    video("picture.mxf", "-c:v", "dnxhd", "-profile:v", "dnxhr_hqx", chroma="422")
    report = scan("CPL.xml")
    assert len(report["rows"]) == 4 and report["warnings"] == []
    assert last_level(report) == pytest.approx(level(), abs=0.002)
