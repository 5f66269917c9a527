"""Small videos, made with FFmpeg."""

import subprocess

import numpy as np

WIDTH, HEIGHT = 128, 72
X265 = ["-c:v", "libx265", "-x265-params", "log-level=none:keyint=20:open-gop=1:bframes=4:pools=1"]
X264 = ["-c:v", "libx264", "-x264-params", "keyint=20:open-gop=1:bframes=3"]
FASTSTART = ["-movflags", "+faststart"]


def ffmpeg(*arguments, **options):
    subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], check=True, **options)


def make_video(path, *encoding, frames=250, audio_s=0, tagged=True):
    """PQ at 25 Hz. No two frames have the same level, and the texture moves."""
    random = np.random.default_rng(1)
    texture = random.integers(-30, 30, (HEIGHT, WIDTH))
    chroma = np.full(WIDTH * HEIGHT // 2, 512, "<u2").tobytes()
    raw = b"".join(
        (np.roll(texture, frame, 1) + (650 if 100 <= frame < 175 else 200) + frame % 23)
        .astype("<u2").tobytes() + chroma for frame in range(frames))
    audio = ["-f", "lavfi", "-i", f"sine=d={audio_s}"] if audio_s else []
    tags = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc",
            "-color_range", "tv"] if tagged else []
    # FFmpeg 5 takes the tags from the output's options, and FFmpeg 7 from the input's.
    ffmpeg(*tags, "-f", "rawvideo", "-pix_fmt", "yuv420p10le", "-s", f"{WIDTH}x{HEIGHT}",
           "-r", 25, "-i", "-", *audio, *tags, *encoding, path, input=raw)
    return path
