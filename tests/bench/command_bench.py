"""The command: a scan beside decoding alone, and a report on a whole day."""

import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from command import BUILD  # noqa: E402
from long_log import write_log  # noqa: E402
from media import ffmpeg  # noqa: E402

COMMAND = BUILD / "gst/tool/hdrbrightness"


def measure(*arguments):
    """Seconds, and megabytes at the peak."""
    start = time.monotonic()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.monotonic() - start, usage.ru_maxrss * 1024 / 1e6


def show(what, value, target=""):
    print(f"{what:58} {value:8.2f}  {target}", flush=True)


def scan_against_decoding():
    # Grain brings the rate, and so the decoder's work, up to that of a UHD service.
    measure(COMMAND, "demo", "demo.mp4")
    ffmpeg("-ss", 4, "-i", "demo.mp4", "-frames:v", 25, "-vf",
           "format=yuv420p,scale=3840:2160,noise=c0s=6:c0f=t,format=yuv420p10le", "-c:v", "libx265",
           "-preset", "superfast", "-b:v", "25M", "-x265-params", "log-level=none", "second.mp4")
    ffmpeg("-stream_loop", 9, "-i", "second.mp4", "-c", "copy", "uhd.mp4")
    decode = "gst-launch-1.0 -q filesrc location=uhd.mp4 ! decodebin ! fakesink"
    rounds = [(measure(*decode.split())[0], measure(COMMAND, "scan", "uhd.mp4")[0])
              for _ in range(5)]
    decoding_s, scan_s = map(min, zip(*rounds))
    show("UHD HEVC, Mbit/s", os.path.getsize("uhd.mp4") * 8 / 10e6)
    show("decoding alone, ms a frame", decoding_s * 4)
    show("scan: time over decoding alone", scan_s / decoding_s, "at most 1.25")


def report_on_a_day():
    runs = {}
    for hours in [3, 24]:
        write_log("day.log", (4 + 4 * math.sin(frame // 200) for frame in range(hours * 180_000)))
        runs[hours] = measure(COMMAND, "report", "day.log", "--csv", "day.csv",
                              "--json", "day.json", "--html", "day.html")
    show("report on 24 hours at 50 Hz, s", runs[24][0])
    show("report: time for a frame, 24 hours over 3", runs[24][0] / runs[3][0] / 8, "about 1")
    show("report on 24 hours, MB at the peak", runs[24][1], "under 500")


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    scan_against_decoding()
    report_on_a_day()
