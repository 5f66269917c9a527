"""The Meter writes a scan's log, which fails and succeeds as any other output does."""

import os
import subprocess
import time

from command import hdrbrightness, load, log_lines


def test_the_log_is_finished_when_the_only_other_output_fails(film):
    done = hdrbrightness("scan", film, "--csv", "/dev/full", "--log", "a.log", status=1)
    assert done.stderr.startswith("hdrbrightness: /dev/full: cannot write: ")
    assert log_lines("a.log")[-1]["summary"]["frames"] == 250


def test_the_other_outputs_are_finished_when_the_log_fails(film):
    done = hdrbrightness("scan", film, "--log", "/dev/full", "--json", "a.json", status=1)
    assert done.stderr.startswith("hdrbrightness: /dev/full: cannot write: ")
    assert load("a.json")["summary"]["frames"] == 250


def test_a_named_pipe_is_waited_for(film):
    os.mkfifo("pipe")
    with subprocess.Popen(["hdrbrightness", "scan", film, "--log", "pipe", "--quiet"]) as scan:
        time.sleep(1)
        assert scan.poll() is None
        assert log_lines("pipe")[-1]["summary"]["frames"] == 250
        assert scan.wait(60) == 0
