"""The programs in docs/examples, and the public header."""

import contextlib
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from c_programs import assert_example_reads_the_meta, compile_against_header
from command import ROOT, hdrbrightness, load, rows, run
from media import X264, make_video

EXAMPLES = ROOT / "docs/examples"


@pytest.mark.parametrize("compiler, language, standard",
                         [("cc", "c", "c99"), ("c++", "c++", "c++11")])
def test_the_header_compiles_alone(compiler, language, standard):
    Path("only").write_text("#include <gst/hdrbrightness/gsthdrbrightnessmeta.h>\n")
    compile_against_header(compiler, "-x", language, f"-std={standard}", "-pedantic", "-c", "only")


def test_c_reads_the_meta(film):
    assert_example_reads_the_meta(EXAMPLES / "read_meta.c", film)
    assert run("./read_meta", "missing.mp4", status=1).stderr


def test_python_reads_the_bus(film):
    lines = run(sys.executable, EXAMPLES / "read_bus.py", film).stdout.splitlines()
    assert [line.split(",")[0] for line in lines] == [
        "frame 100: brighter", "frame 175: darker", "250 frames"]


@contextlib.contextmanager
def dask(role, *arguments, **options):
    with subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.dask_{role}", "--host", "127.0.0.1",
             "--scheduler-file", "cluster.json", "--no-dashboard",
             "--dashboard-address", "127.0.0.1:0", *arguments], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def address_of(scheduler):
    cluster = Path("cluster.json")
    while not cluster.exists() or not cluster.read_text().endswith("}"):
        assert scheduler.poll() is None
        time.sleep(0.1)
    return load(cluster)["address"]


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
