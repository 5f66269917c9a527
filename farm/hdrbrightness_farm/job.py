"""One video: the scans that it needs, where their logs are kept, and its report."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .console import Status, UsageError, without_secrets
from .content import content_identity, is_url
from .options import DEFAULT_OUTPUTS, OptionValues, Options, as_arguments

# Parts cannot be joined into these.
WHOLE_OUTPUTS = ("log", "preview")
# A limit on another field may switch on further metrics, so the scan must know of it.
ALWAYS_MEASURED = ("il", "til", "ilr", "mean-luminance", "max-rgb", "mean-max-rgb", "jump")


@dataclass(frozen=True)
class Part:
    index: int
    count: int

    def __str__(self) -> str:
        return "the whole video" if self == WHOLE else f"part {self.index}/{self.count}"


WHOLE = Part(1, 1)


def is_finished_log(path: Path) -> bool:
    try:
        with path.open("rb") as log:
            log.seek(max(0, path.stat().st_size - 65536))
            tail = log.read()
    except FileNotFoundError:
        return False
    try:
        return tail.endswith(b"}\n") and "summary" in json.loads(tail.splitlines()[-1])
    except ValueError:
        return False


class Job:
    def __init__(self, text: str, options: Options) -> None:
        self.options = options
        self.name = without_secrets(text) if is_url(text) else text
        # A worker on another machine has another current folder.
        self.source = text if is_url(text) or not options.scheduler else os.path.abspath(text)
        self.file_name = Path(self.name).name
        self.outputs = {
            **{kind: str(options.out / f"{self.file_name}.{kind}")
               for kind in DEFAULT_OUTPUTS if options.out},
            **{kind: path.replace("{}", Path(self.name).stem)
               for kind, path in options.outputs.items()}}
        count = 1 if self.outputs.keys() & WHOLE_OUTPUTS else options.parts
        self.parts = [Part(index, count) for index in range(1, count + 1)]
        self.folder = Path()
        self.is_readable_here = False

    def check_usage(self) -> None:
        """Has scan check the options and the outputs, before any time is spent."""
        options = self.options
        # Scan checks its options before it opens its input, so an input that cannot exist will do.
        done = subprocess.run(
            [options.command, "scan", *as_arguments(options.measuring),
             *as_arguments(options.assessing), *as_arguments(self.outputs), f"{os.devnull}/none"],
            capture_output=True, encoding="utf-8")
        if done.returncode == Status.WRONG_USAGE:
            raise UsageError(done.stderr.removeprefix("hdrbrightness: ").rpartition("; see ")[0])

    def scan_options(self) -> OptionValues:
        options = self.options
        given = dict(options.measuring)
        if "st2094-40" in self.outputs:
            given["metrics"] = f"{given.get('metrics', 'none')}+st2094-40"
        if "preview" in self.outputs:
            given["preview"] = os.path.abspath(self.outputs["preview"])
        if self.outputs.keys() & WHOLE_OUTPUTS:
            return {**given, **options.assessing}
        if "spec" in options.assessing:  # it, too, may switch on further metrics
            given["spec"] = options.assessing["spec"]
        limits = [limit for limit in (options.assessing.get("limits") or "").split(",")
                  if "=" in limit and limit.split("=")[0].strip().lower() not in ALWAYS_MEASURED]
        return {**given, "limits": ",".join(limits)} if limits else given

    def find_folder(self, scratch: Path) -> None:
        """Its name has a digest of all that the logs depend on, so stale logs are never used."""
        identity = content_identity(self.source)
        self.is_readable_here = identity is not None or os.path.isfile(self.source)
        if identity is None or "preview" in self.outputs:
            self.folder = Path(tempfile.mkdtemp(dir=scratch))
            return
        settings = sorted(item for item in self.scan_options().items() if item[0] != "n-threads")
        spec = self.options.assessing.get("spec")
        key = ascii([self.options.version, without_secrets(self.source), identity, settings,
                     spec and content_identity(spec)])
        digest = hashlib.sha256(key.encode()).hexdigest()[:16]
        self.folder = self.options.work / f"{self.file_name[:48]}-{digest}"
        if is_finished_log(self.log_of(WHOLE)):
            self.parts = [WHOLE]

    def log_of(self, part: Part) -> Path:
        return self.folder / f"{part.index}-of-{part.count}.log"

    def missing_parts(self) -> list[Part]:
        return [part for part in self.parts if not is_finished_log(self.log_of(part))]

    def scan_arguments(self, part: Part) -> list[str]:
        given = self.scan_options()
        if part != WHOLE:
            given["part"] = f"{part.index}/{part.count}"
            if self.options.jobs > 1:
                given.setdefault("n-threads", "1")
        given.pop("strict", None)
        return ["scan", *as_arguments({**given, "quiet": None, "log": "-"}), "--", self.source]

    def store(self, part: Part, log: bytes) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        unfinished = self.folder / f".{os.getpid()}"
        try:
            unfinished.write_bytes(log)
            unfinished.replace(self.log_of(part))
        finally:
            unfinished.unlink(missing_ok=True)

    def findings(self) -> Any:
        """The JSON report, or None if the logs do not make one."""
        done = subprocess.run(
            [self.options.command, "report",
             *as_arguments({**self.options.assessing, "quiet": None, "json": "-"}),
             "--", *map(self.log_of, self.parts)], capture_output=True)
        is_done = done.returncode in (Status.DONE, Status.BREACHED)
        return json.loads(done.stdout) if is_done else None

    def report(self) -> tuple[Status, str]:
        """Writes the outputs and prints the summary. Returns the warnings and errors."""
        log_is_printed = self.outputs.get("log") in ("-", "/dev/stdout")
        given: OptionValues = {kind: path for kind, path in self.outputs.items()
                               if kind not in WHOLE_OUTPUTS}
        if "html" in given and (self.is_readable_here or is_url(self.source)):
            given["source"] = self.source
        if "log" in self.outputs:
            with self.log_of(WHOLE).open("rb") as log, open(
                    os.dup(1) if log_is_printed else self.outputs["log"], "wb") as copy:
                shutil.copyfileobj(log, copy)
        done = subprocess.run(
            [self.options.command, "report", *as_arguments({**self.options.assessing, **given}),
             "--", *map(self.log_of, self.parts)],
            stdout=sys.stderr if log_is_printed else None, stderr=subprocess.PIPE, encoding="utf-8")
        is_done = done.returncode in (Status.DONE, Status.BREACHED)
        return Status(done.returncode) if is_done else Status.FAILED, done.stderr


def make_jobs(options: Options) -> list[Job]:
    """Refuses what scan would refuse, and what cannot be read more than once."""
    for text in options.inputs:
        if text.lower().startswith(("udp://", "rtp://", "srt://")):
            raise UsageError(f"{without_secrets(text)} is a live feed; use 'hdrbrightness monitor'")
        if text == "-" or os.path.exists(text) and Path(text).is_fifo():
            raise UsageError(f"{text} is a pipe, which only 'hdrbrightness scan' can read")
    jobs = [Job(text, options) for text in options.inputs]
    inputs = {os.path.realpath(text.removeprefix("file://")) for text in options.inputs}
    taken = set()
    for job in jobs:
        for path in job.outputs.values():
            real_path = os.path.realpath(path)
            if real_path in inputs:
                raise UsageError(f"{path} is the input, and an output would overwrite it")
            if real_path in taken and real_path != os.devnull:
                raise UsageError(f"two outputs would both go to {path}; in an output's name, {{}} "
                                 "stands for each video's name without its folder and extension")
            taken.add(real_path)
        job.check_usage()
    return jobs
