"""Runs the hdrbrightness command, and reads what it writes."""

import csv
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["HDRBRIGHTNESS_BUILD_DIR"]).resolve()
C_LIBRARY = BUILD / "src/capi/libhdrbrightness.so"


def run(*arguments, status=0, **options):
    done = subprocess.run([os.fspath(word) for word in arguments], capture_output=True,
                          encoding="utf-8", timeout=300, **options)
    assert done.returncode == status, done.stderr
    return done


def hdrbrightness(*arguments, **options):
    return run("hdrbrightness", *arguments, **options)


def refusal(*arguments, status=1, **options):
    """The one line of a run that fails."""
    done = hdrbrightness(*arguments, status=status, **options)
    assert done.stdout == ""
    assert len(done.stderr.splitlines()) == 1, done.stderr
    return done.stderr


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def load(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def log_lines(path):
    return [json.loads(line) for line in Path(path).read_text(encoding="utf-8").splitlines()]


def warnings_in(path):
    return " ".join(warning["message"] for warning in load(path)["warnings"])


def has_display_map():
    return (BUILD / "gst/hdrdisplaymap/libgsthdrdisplaymap.so").exists()


def has_python_module():
    return any((BUILD / "python/hdrbrightness").glob("_engine*.so"))
