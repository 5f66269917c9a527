"""Tiny videos of flat colours, the level that each should read, and a web server for them."""

import contextlib
import functools
import http.server
import math
import struct
import threading
import zlib
from pathlib import Path

import numpy as np
from command import hdrbrightness, load, rows
from local_server import serving
from media import ffmpeg

WIDTH, HEIGHT = 256, 128  # the least that DNxHR takes
# Ten-bit Y′CbCr. A video's last frame has this colour, and each one before it is a little darker.
CODES = (600, 480, 552)
FRAMES = 6


def tags(transfer, primaries="bt2020", matrix="bt2020nc", value_range="tv"):
    return ["-color_trc", transfer, "-color_primaries", primaries, "-colorspace", matrix,
            "-color_range", value_range]


PQ, HLG, SDR = tags("smpte2084"), tags("arib-std-b67"), tags("bt709", "bt709", "bt709")
AS_PQ = ["--transfer", "pq", "--primaries", "bt2020"]


def hevc(parameters=""):
    return ["-c:v", "libx265", "-preset", "ultrafast", "-x265-params",
            f"log-level=none:pools=1:lossless=1:keyint=5:open-gop=0:{parameters}"]


def h264(parameters=""):
    return ["-c:v", "libx264", "-preset", "veryfast", "-qp", 1, "-x264-params",
            f"keyint=5:scenecut=0:{parameters}"]


def encode(path, raw, pixel_format, *encoding, colour=(), size=(WIDTH, HEIGHT), rate=25):
    # FFmpeg 5 takes the tags from the output's options, and FFmpeg 7 from the input's.
    ffmpeg(*colour, "-f", "rawvideo", "-pix_fmt", pixel_format, "-s", "{}x{}".format(*size),
           "-r", rate, "-i", "-", *colour, *encoding, path, input=raw)
    return path


def video(path, *encoding, colour=PQ, frames=FRAMES, chroma="420", **options):
    pixels = math.prod(options.get("size", (WIDTH, HEIGHT)))
    chroma_samples = pixels // {"420": 4, "422": 2, "444": 1}[chroma]
    raw = b"".join(
        np.repeat([CODES[0] - 2 * (back % 200), *CODES[1:]], [pixels, *[chroma_samples] * 2])
        .astype("<u2").tobytes() for back in reversed(range(frames)))
    return encode(path, raw, f"yuv{chroma}p10le", *encoding, colour=colour, **options)


def remux(source, path, *options):
    ffmpeg("-i", source, "-c", "copy", *options, path)
    return path


def add_png_chunk(path, kind, content):
    png, body = Path(path).read_bytes(), kind + content
    chunk = struct.pack(">I", len(content)) + body + struct.pack(">I", zlib.crc32(body))
    Path(path).write_bytes(png[:33] + chunk + png[33:])


def level(codes=CODES, transfer="pq", matrix="bt2020", full=False, bits=10):
    """IL by BT.2100 and BT.1886. The primaries are BT.709's only where the matrix is."""
    red, blue = (0.2126, 0.0722) if matrix == "bt709" else (0.2627, 0.0593)
    weights = np.array([red, 1 - red - blue, blue])
    codes, unit = np.array(codes, float), 2 ** (bits - 8)
    signal = codes / (2 ** bits - 1) if full else (codes - 16 * unit) / (219 * unit)
    if matrix != "rgb":
        cb, cr = (codes[1:] - 128 * unit) / (2 ** bits - 1 if full else 224 * unit)
        r, b = signal[0] + 2 * (1 - red) * cr, signal[0] + 2 * (1 - blue) * cb
        signal = np.array([r, (signal[0] - red * r - blue * b) / weights[1], b])
    if transfer == "pq":
        p = signal ** (32 / 2523)
        nits = weights @ (1e4 * ((p - 107 / 128) / (2413 / 128 - 2392 / 128 * p)) ** (8192 / 1305))
    elif transfer == "hlg":
        a = 0.17883277
        upper = (np.exp((signal - 0.5) / a + math.log(4 * a)) + 1 - 4 * a) / 12
        nits = 1000 * (weights @ np.where(signal <= 0.5, signal ** 2 / 3, upper)) ** 1.2
    else:
        nits = 100 * weights @ signal ** 2.4
    return math.log2(nits)


def scan(source, *options, **how):
    """The JSON report, with the CSV's rows as "rows"."""
    hdrbrightness("scan", source, *options, "--json", "scan.json", "--csv", "scan.csv", **how)
    return {**load("scan.json"), "rows": rows("scan.csv")}


def last_level(report):
    return float(report["rows"][-1]["il"])


def column(report, field):
    return [int(row[field]) for row in report["rows"]]


def messages(report):
    return " ".join(warning["message"] for warning in report["warnings"])


class Handler(http.server.SimpleHTTPRequestHandler):
    """Serves files; with ranges under /ranges/. /moved/X leads to /X, and /stall never answers."""

    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path.startswith("/stall"):
            self.server.closing.wait(60)
        elif self.path.startswith("/moved/"):
            self.send_response(302)
            self.send_header("Location", self.path.removeprefix("/moved"))
            self.end_headers()
        elif self.path.startswith("/ranges/"):
            data = Path(self.path.split("?")[0].removeprefix("/ranges/")).read_bytes()
            start = int(self.headers["Range"].removeprefix("bytes=").split("-")[0])
            self.send_response(206)
            self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
            self.send_header("Content-Length", len(data) - start)
            self.end_headers()
            with contextlib.suppress(ConnectionError):
                self.wfile.write(data[start:])
        else:
            with contextlib.suppress(ConnectionError):
                super().do_GET()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def web_server():
    with serving(functools.partial(Handler, directory=Path.cwd())) as server:
        server.requests, server.closing = [], threading.Event()
        server.url = f"http://{server.host}"
        try:
            yield server
        finally:
            server.closing.set()
