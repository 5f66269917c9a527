"""The pictures in the HTML page, and the mapping that they share with previews."""

import base64
import re
import signal
import subprocess
import threading
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import numpy as np
import pytest
from command import has_display_map, hdrbrightness, run
from flat_video import PQ, SDR, flat_video, luma_video
from local_server import serving
from long_log import write_log
from media import X264, X265, ffmpeg
from turned_video import turned

BITS = 8


def pictures_in(path):
    """Each picture as an array of R'G'B', by its time in seconds."""
    found = dict(re.findall(r'<img data-at="([\d.]+)"[^>]*base64,([^"]*)"', Path(path).read_text()))
    jpegs = b"".join(base64.b64decode(text, validate=True) for text in found.values())
    ffmpeg("-f", "mjpeg", "-i", "-", "-sws_flags", "accurate_rnd+full_chroma_int", "-c:v", "ppm",
           "-f", "image2pipe", "all.ppm", input=jpegs)
    data = Path("all.ppm").read_bytes()
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", data)
    rows = np.frombuffer(data, np.uint8).reshape(len(found), -1)[:, header.end():]
    return dict(zip(map(float, found), rows.reshape(-1, int(header[2]), int(header[1]), 3)))


def numbered_frame(number):
    """The number's bits are stripes across the top. The rest is bright from frame 101 on."""
    picture = np.full((64, 16 * BITS), 900 if number > 100 else 64)
    picture[:16] = np.repeat([500 if number >> bit & 1 else 64 for bit in range(BITS)], 16)
    return picture


def number_in(picture):
    return sum(int(picture[8, 16 * bit + 8, 1] > 50) << bit for bit in range(BITS))


@pytest.mark.parametrize("name, encoding, rate", [
    ("a.mp4", X265, 25), ("a.mkv", X264, 24000 / 1001), ("a.ts", X264, 25), ("a.h265", X265, 25)])
def test_each_picture_is_of_its_own_frame(name, encoding, rate):
    luma_video(name, [numbered_frame(n) for n in range(250)], *encoding, rate=rate)
    assert "CRITICAL" not in hdrbrightness("scan", name, "--html", "a.html").stderr
    numbers = {time: number_in(picture) for time, picture in pictures_in("a.html").items()}
    assert numbers == {time: round(time * rate) for time in numbers}
    assert len(numbers) >= 14 and {100, 101} <= set(numbers.values())
    assert "Before, frame 100" in Path("a.html").read_text()


def test_joined_parts_have_the_same_page_as_the_whole(film):
    hdrbrightness("scan", film, "--html", "whole.html")
    for part in [1, 2]:
        hdrbrightness("scan", film, "--part", f"{part}/2", "--log", f"{part}.log")
    hdrbrightness("report", "1.log", "2.log", "--source", film, "--html", "joined.html")
    assert Path("joined.html").read_text() == Path("whole.html").read_text()
    assert len(pictures_in("joined.html")) > 12


def test_sdr_keeps_its_colours_and_is_turned_upright():
    ffmpeg("-f", "lavfi", "-i", "color=0xC83214:640x360:d=0.2,format=rgb24,drawbox=w=320:t=fill",
           "-vf", "scale=out_color_matrix=bt709", "-pix_fmt", "yuv420p", *SDR, "flat.mp4")
    hdrbrightness("scan", turned("flat.mp4"), "--html", "a.html")
    picture = pictures_in("a.html")[0]
    assert picture.shape == (320, 180, 3)
    assert list(picture[80, 90]) == pytest.approx([0, 0, 0], abs=3)
    assert list(picture[240, 90]) == pytest.approx([0xC8, 0x32, 0x14], abs=4)


def test_the_legend_of_a_turned_false_colour_preview_is_upright():
    sideways = turned(luma_video("sideways.mp4", [np.full((360, 640), 450)]))
    previews = []
    for video in [sideways, luma_video("upright.mp4", [np.full((640, 360), 450)])]:
        hdrbrightness("scan", video, "--preview", "preview.mp4", "--false-colour")
        ffmpeg("-i", "preview.mp4", "-f", "rawvideo", "-pix_fmt", "gray", "preview.raw")
        previews.append(np.fromfile("preview.raw", np.uint8).astype(int))
    # Turned letters differ at their edges. A legend elsewhere would change 8% of the picture.
    assert np.abs(previews[0] - previews[1]).mean() < 1


@pytest.mark.skipif(not has_display_map(), reason="hdrdisplaymap is not built")
@pytest.mark.parametrize("tags, options", [(PQ, []), (SDR, ["--transfer", "pq"])])
def test_hdr_is_mapped_for_sdr_also_where_the_user_names_the_transfer(tags, options):
    flat_video("a.mp4", [509] * 3, tags=tags)  # 100 cd/m² in PQ
    hdrbrightness("scan", "a.mp4", *options, "--html", "a.html", "--log", "a.log")
    hdrbrightness("report", "a.log", "--source", "a.mp4", "--html", "b.html")
    for path in ["a.html", "b.html"]:
        assert pictures_in(path)[0].mean() == pytest.approx(255 * (100 / 400) ** (1 / 2.4), abs=3)


def test_the_page_is_whole_where_pictures_cannot_be_had(film):
    luma_video("a.ts", [numbered_frame(n) for n in range(99, 103)], *X264)
    assert run("sh", "-c", "cat a.ts | hdrbrightness scan - --html pipe.html").stderr == ""
    write_log("a.log", [0] * 1000 + [9] * 1000)
    Path("text.mp4").write_text("This is no video.")
    done = hdrbrightness("report", "a.log", "--source", "text.mp4", "--strict",
                         "--html", "bad.html")
    assert "text.mp4: cannot read pictures" in done.stderr
    hdrbrightness("report", "a.log", "--source", film, "--html", "short.html")
    for name, note in [("pipe", "read again"), ("bad", "no pictures: they could not be read"),
                       ("short", "left out for 1 of these 1: they could not be read")]:
        page = Path(f"{name}.html").read_text()
        assert note in page and "brighter step" in page and page.endswith("</html>\n")


def test_ctrl_c_stops_the_wait_for_pictures():
    asked, finished = threading.Event(), threading.Event()

    class Stalling(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.set()
            finished.wait()

    write_log("a.log", [0, 9])
    with serving(Stalling) as server:
        process = subprocess.Popen(["hdrbrightness", "report", "a.log", "--html", "a.html",
                                    "--source", f"http://{server.host}/a.mp4"])
        try:
            assert asked.wait(60)
            process.send_signal(signal.SIGINT)
            process.wait(8)  # sooner than the source would give up by itself
        finally:
            process.kill()
            finished.set()
    assert "brighter step" in Path("a.html").read_text()


def test_a_field_coded_stream_has_pictures_of_the_whole_frames_shape():
    flat_video("a.h265", [500] * 8, "-c:v", "libx265", "-x265-params",
               "log-level=none:interlace=tff:pools=1")
    assert hdrbrightness("scan", "a.h265", "--html", "a.html").stderr == ""
    height, width, _ = pictures_in("a.html")[0].shape
    assert height == width  # each field is 64×32
