"""Small videos, made with FFmpeg."""

import subprocess

import numpy as np
import pytest

WIDTH, HEIGHT = 128, 72
X265 = ["-c:v", "libx265", "-x265-params", "log-level=none:keyint=20:open-gop=1:bframes=4:pools=1"]
X264 = ["-c:v", "libx264", "-x264-params", "keyint=20:open-gop=1:bframes=3"]
FASTSTART = ["-movflags", "+faststart"]


def ffmpeg(*arguments, **options):
    subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], check=True, **options)


def needs_ffmpeg_with(name, listing):
    """A mark that skips a test unless `ffmpeg LISTING` names it."""
    names = subprocess.check_output(["ffmpeg", "-v", "error", listing], text=True).split()
    return pytest.mark.skipif(name not in names, reason=f"this FFmpeg has no {name}")


def encode_luma(path, pictures, tags, encoding, rate=25, more_inputs=()):
    """`pictures` is arrays of 10-bit luma codes. The chroma is neutral."""
    height, width = pictures[0].shape
    chroma = np.full(width * height // 2, 512, "<u2").tobytes()
    raw = b"".join(picture.astype("<u2").tobytes() + chroma for picture in pictures)
    # FFmpeg 5 takes the tags from the output's options, and FFmpeg 7 from the input's.
    ffmpeg(*tags, "-f", "rawvideo", "-pix_fmt", "yuv420p10le", "-s", f"{width}x{height}",
           "-r", rate, "-i", "-", *more_inputs, *tags, *encoding, path, input=raw)
    return path


def make_video(path, *encoding, frames=250, audio_s=0, tagged=True):
    """PQ at 25 Hz. No two frames have the same level, and the texture moves."""
    texture = np.random.default_rng(1).integers(-30, 30, (HEIGHT, WIDTH))
    pictures = [np.roll(texture, frame, 1) + (650 if 100 <= frame < 175 else 200) + frame % 23
                for frame in range(frames)]
    audio = ["-f", "lavfi", "-i", f"sine=d={audio_s}"] if audio_s else []
    tags = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc",
            "-color_range", "tv"] if tagged else []
    return encode_luma(path, pictures, tags, encoding, more_inputs=audio)
