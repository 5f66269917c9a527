"""Takes each video from its missing parts to its report."""

import os
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from .cluster import Cluster, Outcome, Scan
from .console import PROGRAM, Failure, Status, UsageError, say
from .job import WHOLE, Job, make_jobs
from .options import Options, parse_options
from .results import HEADING, result_line

ATTEMPTS = 3


class Farm:
    def __init__(self, options: Options, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.is_quiet = "quiet" in options.assessing
        self.cluster: Cluster | None = None  # started only if there is something to scan
        self.statuses: dict[Job, Status] = {}
        self.scans_done = 0

    def run(self) -> Status:
        jobs = make_jobs(self.options)
        if self.options.out:
            self.options.out.mkdir(parents=True, exist_ok=True)
        for job in jobs:
            job.find_folder(self.scratch)
            self.start(job)
        if self.cluster:
            for scan, outcome in self.cluster.outcomes():
                self.take_outcome(scan, outcome, self.cluster)
            self.cluster.close()
        if len(jobs) > 1 and not self.is_quiet:
            print(HEADING)
            for job in jobs:
                print(result_line(job, self.statuses[job]))
        # A file that was not checked is worse than one that breached a limit.
        statuses = self.statuses.values()
        return Status.FAILED if Status.FAILED in statuses else max(statuses)

    def show_progress(self, job: Job, text: str) -> None:
        if not self.is_quiet:
            say(f"{job.name}: {text}")

    def start(self, job: Job) -> None:
        missing = job.missing_parts()
        if len(missing) < len(job.parts):
            self.show_progress(
                job, f"{len(job.parts) - len(missing)} of {len(job.parts)} parts already done")
        for part in missing:
            self.cluster = self.cluster or Cluster(self.options, self.scratch)
            self.cluster.submit(Scan(job, part))
        if not missing:
            self.report(job)

    def take_outcome(self, scan: Scan, outcome: Outcome, cluster: Cluster) -> None:
        job = scan.job
        if outcome.succeeded:
            job.store(scan.part, outcome.log)
            self.scans_done += 1
            self.show_progress(job, f"{scan.part} is done ({self.scans_done} of "
                                    f"{self.scans_done + len(cluster.scans)} scans)")
            if not job.missing_parts():
                self.report(job, outcome)
        elif scan.attempt < ATTEMPTS:
            cluster.submit(Scan(job, scan.part, scan.attempt + 1))
        elif scan.part != WHOLE:
            # A whole scan needs no seeking, and reports all that can be measured of a damaged file.
            cluster.cancel(job)
            self.scan_whole(job, f"{scan.part} could not be measured in {ATTEMPTS} attempts")
        elif outcome.log:
            job.store(WHOLE, outcome.log)
            self.report(job, outcome)
        else:
            sys.stderr.write(outcome.messages)
            self.statuses[job] = Status.FAILED

    def scan_whole(self, job: Job, reason: str) -> None:
        self.show_progress(job, f"{reason}, so it is scanned whole")
        job.parts = [WHOLE]
        self.start(job)

    def report(self, job: Job, last_scan: Outcome | None = None) -> None:
        status, messages = job.report()
        # If the logs make a report without the outputs, the fault was an output's.
        if status == Status.FAILED and job.parts != [WHOLE] and job.findings() is None:
            self.scan_whole(job, "its parts do not join")
            return
        # The logs hold the warnings. Only the scan knows what became of a preview.
        lines = messages.splitlines(keepends=True)
        if last_scan and job.parts == [WHOLE]:
            lines += last_scan.messages.splitlines(keepends=True)
        sys.stderr.writelines(dict.fromkeys(lines))
        if len(self.options.inputs) > 1 and not self.is_quiet:
            print(flush=True)
        self.statuses[job] = Status.FAILED if last_scan and not last_scan.succeeded else status


def exit_on_signals(scratch: Path) -> None:
    """Exits at once, since Dask would wait for the scans. They end when their pipes close."""
    def leave(number: int, _frame: object) -> None:
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(128 + number)
    signal.signal(signal.SIGINT, leave)
    signal.signal(signal.SIGTERM, leave)


def main(arguments: list[str], here: Path) -> int:
    """`here` is the folder of the program."""
    with tempfile.TemporaryDirectory(prefix=f"{PROGRAM}-", ignore_cleanup_errors=True) as scratch:
        exit_on_signals(Path(scratch))
        try:
            return Farm(parse_options(arguments, here), Path(scratch)).run()
        except Failure as failure:
            say(f"{failure}; see '{PROGRAM} --help'" if isinstance(failure, UsageError)
                else str(failure))
            return failure.status
        except OSError as error:
            say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
            return Status.FAILED
