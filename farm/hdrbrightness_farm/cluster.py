"""Runs scans on Dask."""

import logging
import shutil
import subprocess
import time
import uuid
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .console import Failure, Status, say, without_secrets
from .job import Job, Part
from .options import Options
from .versions import differences_from_scheduler, version_differences

SCHEDULER_GONE = "the scheduler has gone; run this command again to resume"


@dataclass(frozen=True)
class Scan:
    job: Job
    part: Part
    attempt: int = 1


@dataclass(frozen=True)
class Outcome:
    succeeded: bool
    log: bytes
    messages: str


def make_task(commands: list[str], arguments: list[str]) -> Callable[[], tuple[int, bytes, str]]:
    """A closure, for two reasons. Dask sends its code along, so a worker needs nothing of this
    package. And Dask shows a task's arguments in its logs, where a URL's secrets must not go."""
    def scan() -> tuple[int, bytes, str]:
        found = [command for command in commands if shutil.which(command)]
        if not found:
            return 1, b"", "a worker does not have the hdrbrightness command\n"
        done = subprocess.run([found[0], *arguments], stdin=subprocess.DEVNULL, capture_output=True)
        return done.returncode, done.stdout, done.stderr.decode(errors="replace")
    return scan


class Cluster:
    def __init__(self, options: Options, scratch: Path) -> None:
        try:
            import distributed
        except ImportError:
            raise Failure("this needs Dask: install Debian's python3-distributed, or run "
                          "'pip install distributed'") from None
        logging.disable(logging.ERROR)  # every failure reaches the user in our own words
        warnings.filterwarnings("ignore", category=distributed.versions.VersionMismatchWarning)
        self.commands = [options.command]
        self.local: Any = None
        if options.scheduler:
            self.commands.insert(0, "hdrbrightness")
        else:
            # Threads are enough, since each scan is a process. With threads, Dask also opens no
            # port that accepts work. Its status pages cannot be turned off, so they are bound to
            # the loopback address.
            self.local = distributed.LocalCluster(
                processes=False, n_workers=1, threads_per_worker=options.jobs, memory_limit=0,
                dashboard_address="127.0.0.1:0", worker_dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False}, local_directory=str(scratch))
        try:
            self.client = distributed.Client(options.scheduler or self.local)
        except (OSError, ValueError) as error:
            address = without_secrets(options.scheduler or "on this machine")
            cause = str(error.__cause__ or error).rpartition(": ")[2]
            raise Failure(f"cannot reach the scheduler {address}: {cause}") from None
        except Exception as error:  # another version of Dask can fail in any way
            differences = differences_from_scheduler(options.scheduler) if options.scheduler else []
            raise Failure(differences[0] if differences
                          else f"Dask cannot start: {error!r}") from None
        self.differences: list[str] = []
        if options.scheduler:
            self.wait_for_a_worker(distributed.__version__)
        self.completed = distributed.as_completed()
        self.scans: dict[Any, Scan] = {}  # by future

    def wait_for_a_worker(self, dask_version: str) -> None:
        try:
            self.compare_versions()
            if self.client.nthreads():
                return
            # One of another version may be unable to join, and then cannot be asked for it.
            say(f"waiting for a worker with Dask {dask_version} to join the cluster")
            while not self.client.nthreads():
                time.sleep(0.2)
            self.compare_versions()
        except Exception as error:
            if self.client.status == "running" and not isinstance(error, OSError):
                raise
            raise Failure(SCHEDULER_GONE) from None

    def compare_versions(self) -> None:
        """Says each difference once."""
        for difference in version_differences(self.client.get_versions()):
            if difference not in self.differences:
                self.differences.append(difference)
                say(f"warning: {difference}")

    def close(self) -> None:
        self.client.close()
        if self.local is not None:
            self.local.close()

    def submit(self, scan: Scan) -> None:
        if self.client.status != "running":
            raise Failure(SCHEDULER_GONE)
        task = make_task(self.commands, scan.job.scan_arguments(scan.part))
        future = self.client.submit(task, key=f"scan-{uuid.uuid4().hex}")
        self.scans[future] = scan
        self.completed.add(future)

    def cancel(self, job: Job) -> None:
        futures = [future for future, scan in self.scans.items() if scan.job is job]
        for future in futures:
            del self.scans[future]
        self.client.cancel(futures)

    def outcomes(self) -> Iterator[tuple[Scan, Outcome]]:
        """Yields each scan as it ends, including scans that are submitted meanwhile."""
        for future in self.completed:
            scan = self.scans.pop(future, None)
            if scan is None:
                continue
            # Dask itself moves the work of a worker that dies, and gives up after several.
            if future.status in ("error", "cancelled"):
                if self.client.status == "running":
                    self.compare_versions()  # the worker may have joined since the start
                cause = "it was cancelled" if future.cancelled() else repr(future.exception())
                yield scan, Outcome(False, b"", f"{scan.job.name}: the scan was lost: {cause}\n")
                continue
            status, log, messages = future.result()
            future.release()
            if status != Status.DONE and not messages:
                messages = f"{scan.job.name}: the scan ended with status {status}\n"
            yield scan, Outcome(status in (Status.DONE, Status.BREACHED), log, messages)
