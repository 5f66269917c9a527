#!/usr/bin/python3
"""Spreads files and their parts over a Dask cluster, and writes a report for each file.

Every worker needs the hdrbrightness command, and the videos at the same paths as here.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from distributed import Client


def hdrbrightness(*arguments: str) -> bytes:
    done = subprocess.run(["hdrbrightness", *arguments], capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.decode(errors="replace").strip())
    return done.stdout


def scan_part(video: Path, part: int, parts: int) -> bytes:
    return hdrbrightness("scan", str(video), "--part", f"{part}/{parts}", "--log", "-")


def merge(logs: list[bytes], stem: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{index}.log") for index in range(len(logs))]
        for path, log in zip(paths, logs):
            path.write_bytes(log)
        hdrbrightness("report", *map(str, paths),
                      f"--csv={stem}.csv", f"--json={stem}.json", f"--html={stem}.html")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scheduler", help="its address, as in tcp://scheduler:8786")
    parser.add_argument("videos", nargs="+", type=Path)
    parser.add_argument("--parts", type=int, default=8, help="of each video")
    parser.add_argument("--out", type=Path, default=Path(), help="the folder for the reports")
    options = parser.parse_args()
    if len({video.name for video in options.videos}) < len(options.videos):
        parser.error("two videos have the same name, and so would their reports")
    options.out.mkdir(parents=True, exist_ok=True)

    status = 0
    with Client(options.scheduler) as client:
        # Dask itself moves the parts of a worker that dies; `retries` is for a scan that fails.
        jobs = {video: [client.submit(scan_part, video.resolve(), part, options.parts,
                                      retries=2, pure=False)
                        for part in range(1, options.parts + 1)]
                for video in options.videos}
        for video in options.videos:
            try:
                merge(client.gather(jobs.pop(video)), options.out / video.name)
            except RuntimeError as error:
                print(error, file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
