"""hdrbrightness-farm on a cluster that fails, through docs/examples/farm.py."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from command import ROOT, hdrbrightness, load, rows, run
from dask_cluster import address_of, dask
from media import X264, make_video

EXAMPLES = ROOT / "docs/examples"


def test_a_farm_survives_a_killed_worker_and_a_failed_part(film):
    Path("bin").mkdir()
    Path("bin/hdrbrightness").write_text(f"""#!/bin/sh
        case "$*" in
          *2/4*) mkdir killed 2>/dev/null && kill -9 $PPID && exit ;;
          *3/4*) mkdir failed 2>/dev/null && exit 1 ;;
        esac
        exec '{shutil.which("hdrbrightness")}' "$@"
        """)
    Path("bin/hdrbrightness").chmod(0o755)
    faulty = {**os.environ, "PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}
    worker = ["worker", "--no-nanny", "--nthreads", "1", "--local-directory", os.getcwd()]
    videos = [film, make_video(Path("other.mkv").resolve(), *X264)]
    with dask("scheduler", "--port", "0") as scheduler, \
            dask(*worker, env=faulty) as first, dask(*worker, env=faulty) as second:
        run(sys.executable, EXAMPLES / "farm.py", address_of(scheduler), *videos,
            "--parts", "4", "--out", "out")
        assert {first.poll(), second.poll()} == {None, -9} and Path("failed").exists()
    for video in videos:
        hdrbrightness("scan", video, "--csv", "a.csv", "--json", "a.json")
        assert rows(f"out/{video.name}.csv") == rows("a.csv")
        assert load(f"out/{video.name}.json") == load("a.json")


def test_a_farm_says_so_when_its_scheduler_dies(film):
    with dask("scheduler", "--port", "0") as scheduler, subprocess.Popen(
            [sys.executable, EXAMPLES / "farm.py", address_of(scheduler), film],
            stderr=subprocess.PIPE, text=True) as farm:
        assert "waiting for a worker" in farm.stderr.readline()
        scheduler.kill()
        [line] = farm.communicate(timeout=120)[1].splitlines()
    assert "the scheduler has gone" in line and farm.returncode == 1


def test_a_scheduler_of_another_version_that_refuses_us_is_named(film):
    Path("older.py").write_text("""import distributed
distributed.__version__ = "2021.1.0"
def dask_setup(scheduler):
    def refuse(**_):
        raise TypeError("an unexpected keyword argument")
    scheduler.handlers["identity"] = refuse
""")
    with dask("scheduler", "--port", "0", "--preload", "older.py") as scheduler:
        done = run(sys.executable, EXAMPLES / "farm.py", address_of(scheduler), film, status=1)
    [line] = done.stderr.splitlines()
    assert "but the scheduler has Dask 2021.1.0" in line
