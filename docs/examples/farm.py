#!/usr/bin/python3
"""Spreads files and their parts over a Dask cluster, and writes a report for each file.

Every worker needs the hdrbrightness command, and the videos at the same paths as here.
This calls hdrbrightness-farm, which has many more options.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scheduler", help="the scheduler's address, as in tcp://scheduler:8786")
    parser.add_argument("videos", nargs="+", type=Path)
    parser.add_argument("--parts", type=int, default=8, help="parts for each video")
    parser.add_argument("--out", type=Path, default=Path(), help="the folder for the reports")
    options = parser.parse_args()

    in_checkout = Path(__file__).resolve().parent / "../../farm/hdrbrightness-farm"
    farm = str(in_checkout) if in_checkout.exists() else shutil.which("hdrbrightness-farm")
    if farm is None:
        sys.exit("hdrbrightness-farm is not on PATH")
    with tempfile.TemporaryDirectory() as work:
        return subprocess.call(
            [sys.executable, farm, f"--scheduler={options.scheduler}", f"--parts={options.parts}",
             f"--out={options.out}", f"--work={work}", "--quiet", "--", *options.videos])


if __name__ == "__main__":
    sys.exit(main())
