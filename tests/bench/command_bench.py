"""The command: a scan beside decoding alone and beside 0.2.0, HLS, and a report on a day."""

import collections
import functools
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from command import BUILD, ROOT  # noqa: E402
from long_log import write_log  # noqa: E402
from media import ffmpeg  # noqa: E402

COMMAND = BUILD / "gst/tool/hdrbrightness"
ROUNDS = 3
RELEASE_COMMIT = "b8f1afb"  # 0.2.0
NOISE = 1.03
Cost = collections.namedtuple("Cost", "wall_s cpu_s peak_mb")
met = []


def measure(*arguments, status=0, **options):
    start = time.monotonic()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, **options)
    _, ending, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == status, arguments
    return Cost(time.monotonic() - start, usage.ru_utime + usage.ru_stime,
                usage.ru_maxrss * 1024 / 1e6)


def show(what, value, at_most=None):
    target = ""
    if at_most is not None:
        met.append(value <= at_most)
        target = f"at most {at_most}" + ("" if met[-1] else "  MISSED")
    print(f"{what:58} {value:8.2f}  {target}", flush=True)


def show_missed():
    print(f"{met.count(False)} of {len(met)} targets missed")


@functools.cache
def release_build():
    """HDRBRIGHTNESS_RELEASE_BUILD, or one made from the project's history; None without either."""
    if given := os.environ.get("HDRBRIGHTNESS_RELEASE_BUILD"):
        return Path(given)
    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE_COMMIT], capture_output=True)
    if archive.returncode != 0:
        print("There is no history to build release 0.2.0 from, so it is left out.")
        return None
    source = BUILD / "tests/bench/release"
    quietly = {"check": True, "stdout": subprocess.DEVNULL}
    if not (source / "build/build.ninja").exists():
        source.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-xC", source], input=archive.stdout, **quietly)
        subprocess.run(["meson", "setup", source / "build", source, "-Dtests=disabled"], **quietly)
    subprocess.run(["ninja", "-C", source / "build"], **quietly)
    return source / "build"


def scan_against_release(name, path):
    if release_build() is None:
        return
    # Each finds its own plugins, and keeps its own registry of them.
    own = {**os.environ, "GST_PLUGIN_PATH": "", "GST_REGISTRY": "release-registry.bin"}
    rounds = [(measure(release_build() / "gst/tool/hdrbrightness", "scan", path, env=own),
               measure(COMMAND, "scan", path)) for _ in range(ROUNDS)]
    release, scan = (Cost(*map(min, zip(*costs))) for costs in zip(*rounds))
    show(f"{name}: scan's time over 0.2.0's", scan.wall_s / release.wall_s, NOISE)
    show(f"{name}: scan's CPU time over 0.2.0's", scan.cpu_s / release.cpu_s, NOISE)


def scan_against_decoding(name, path, size, encoding, at_most, with_spec=False):
    # Grain brings the rate, and so the decoder's work, up to that of a real programme.
    ffmpeg("-ss", 4, "-i", "demo.mp4", "-frames:v", 25, "-vf",
           f"format=yuv420p,scale={size},noise=c0s=6:c0f=t,format=yuv420p10le", *encoding,
           f"second-{path}")
    ffmpeg("-stream_loop", 9, "-i", f"second-{path}", "-c", "copy", path)
    decoder = ["ffmpeg", "-nostdin", "-v", "error", "-i", path, "-f", "null", "-"]
    rounds = [(measure(*decoder), measure(COMMAND, "scan", path)) for _ in range(ROUNDS)]
    decode, scan = (Cost(*map(min, zip(*costs))) for costs in zip(*rounds))
    show(f"{name}, Mbit/s", os.path.getsize(path) * 8 / 10e6)
    show(f"{name}: FFmpeg's decoding alone, ms a frame", decode.wall_s * 4)
    show(f"{name}: scan's time over FFmpeg's", scan.wall_s / decode.wall_s, at_most)
    show(f"{name}: scan's CPU time over FFmpeg's", scan.cpu_s / decode.cpu_s)
    if with_spec:
        # This video declares no light levels, so it does not meet the specification.
        checks = [measure(COMMAND, "scan", path, "--spec", "hdr10", status=3)
                  for _ in range(ROUNDS)]
        check = Cost(*map(min, zip(*checks)))
        show(f"{name}: --spec hdr10, time over FFmpeg's", check.wall_s / decode.wall_s, 1.5)
        show(f"{name}: --spec hdr10, CPU time over FFmpeg's", check.cpu_s / decode.cpu_s)
    scan_against_release(name, path)
    os.remove(path)


def scans():
    measure(COMMAND, "demo", "demo.mp4")
    scan_against_decoding("UHD HEVC", "hevc.mp4", "3840:2160", [
        "-c:v", "libx265", "-preset", "superfast", "-b:v", "25M", "-x265-params", "log-level=none"],
        at_most=1.25, with_spec=True)
    scan_against_decoding("HD ProRes 422 HQ", "prores.mov", "1920:1080", [
        "-c:v", "prores", "-profile:v", 3, "-pix_fmt", "yuv422p10le"], at_most=1.25)
    scan_against_decoding("HD AV1", "av1.mp4", "1920:1080", [
        "-c:v", "libaom-av1", "-usage", "realtime", "-cpu-used", 8, "-b:v", "8M"], at_most=1.5)


def hls_against_one_file():
    ffmpeg("-ss", 4, "-i", "demo.mp4", "-frames:v", 25, "-vf",
           "format=yuv420p,scale=1920:1080,noise=c0s=6:c0f=t,format=yuv420p10le", "-c:v", "libx265",
           "-preset", "superfast", "-b:v", "8M", "-x265-params", "log-level=none", "second.mp4")
    for name, path, kind in [("TS", "whole.ts", "mpegts"), ("MP4", "whole.mp4", "fmp4")]:
        ffmpeg("-stream_loop", 9, "-i", "second.mp4", "-c", "copy", path, "-c", "copy",
               "-hls_time", 1, "-hls_playlist_type", "vod", "-hls_segment_type", kind, "a.m3u8")
        rounds = [(measure(COMMAND, "scan", path), measure(COMMAND, "scan", "a.m3u8"))
                  for _ in range(ROUNDS)]
        whole, hls = (Cost(*map(min, zip(*costs))) for costs in zip(*rounds))
        show(f"HLS in {name}: scan's time over one file's", hls.wall_s / whole.wall_s, 1.1)
        show(f"HLS in {name}: scan's CPU time over one file's", hls.cpu_s / whole.cpu_s)


def report_on_a_day():
    runs = {}
    for hours in [3, 24]:
        write_log("day.log", (4 + 4 * math.sin(frame // 200) for frame in range(hours * 180_000)))
        runs[hours] = measure(COMMAND, "report", "day.log", "--csv", "day.csv",
                              "--json", "day.json", "--html", "day.html")
    show("report on 24 hours at 50 Hz, s", runs[24].wall_s)
    show("report: time for a frame, 24 hours over 3", runs[24].wall_s / runs[3].wall_s / 8, 1.25)
    show("report on 24 hours, MB at the peak", runs[24].peak_mb, 500)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        scans()
        hls_against_one_file()
        report_on_a_day()
    show_missed()
