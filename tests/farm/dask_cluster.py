"""Dask's scheduler and workers, on the loopback interface."""

import contextlib
import subprocess
import sys
import time
from pathlib import Path

from command import load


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
