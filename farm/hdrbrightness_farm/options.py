"""The command line: the farm's own options, and those that it passes on to scan and report."""

import argparse
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from .console import PROGRAM, Failure, UsageError, without_secrets
from .folders import videos_in

# The values of options, by their names. A switch has the value None.
OptionValues = dict[str, str | None]

DEFAULT_PARTS = 8
DEFAULT_OUTPUTS = ("csv", "json", "html")
# Any other option of scan that takes a file is an output.
FILES_TO_READ = ("spec",)


@dataclass(frozen=True)
class Options:
    command: str  # the path of hdrbrightness
    version: str
    inputs: list[str]
    scheduler: str | None
    parts: int
    jobs: int
    out: Path | None  # for the DEFAULT_OUTPUTS
    work: Path
    measuring: OptionValues  # what only scan takes
    assessing: OptionValues  # what report takes too
    outputs: dict[str, str]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def as_arguments(options: OptionValues | dict[str, str]) -> list[str]:
    return [f"--{name}" if value is None else f"--{name}={value}"
            for name, value in options.items()]


def find_command(here: Path) -> str:
    """Beside this program, in its build folder, or on PATH."""
    folders = [here, here.parent / "gst/tool", *os.get_exec_path()]
    command = shutil.which("hdrbrightness", path=os.pathsep.join(map(str, folders)))
    if command is None:
        raise Failure(f"the hdrbrightness command is neither in {here} nor on PATH")
    return os.path.abspath(command)


def output_of(command: str, *arguments: str) -> str:
    done = subprocess.run([command, *arguments], capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise Failure(f"{command} does not work: {done.stderr.strip()}")
    return done.stdout


def options_of(command: str, subcommand: str) -> dict[str, tuple[str, str]]:
    """Each option's placeholder and help, read from the command so that the two always agree."""
    help_text = re.sub("\n {3,}", " ", output_of(command, subcommand, "--help"))  # unwrapped
    found = re.findall(r"^  --([\w-]+)(?:=(\S+))? +(.*)", help_text, re.M)
    return {name: (placeholder, text) for name, placeholder, text in found}


def positive_integer(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("takes a whole number from 1")
    return int(text)


def combined_limits(values: list[str]) -> str:
    """As in scan, each --limits adds to those before it, and 'none' clears them."""
    kept: list[str] = []
    for value in values:
        kept = [] if value.strip().lower() == "none" else [*kept, value]
    return ",".join(kept) if kept else "none"


def make_parser(version: str, scan_options: dict[str, tuple[str, str]]) -> Parser:
    parser = Parser(
        prog=PROGRAM, usage="%(prog)s FILE|FOLDER|URL… [OPTION…]", allow_abbrev=False,
        description="Measures videos in parts on a Dask cluster, and reports on each as "
                    "'hdrbrightness scan' does. A second run skips the parts that are done.")
    add = parser.add_argument
    add("inputs", nargs="*", help=argparse.SUPPRESS)
    add("--version", action="version", version=f"{PROGRAM} {version}")
    add("--scheduler", metavar="ADDRESS",
        help="the Dask scheduler, such as tcp://scheduler:8786; without it, this machine does "
             "the work")
    add("--parts", metavar="N", type=positive_integer,
        help=f"the number of parts for each video (default: {DEFAULT_PARTS}, or --jobs if that "
             "is more)")
    add("--jobs", metavar="N", type=positive_integer,
        help="scans to run at once on this machine (default: one for each core)")
    add("--out", metavar="FOLDER", type=Path,
        help="write NAME.csv, NAME.json and NAME.html here (default: the current folder, unless "
             "an output is named)")
    add("--work", metavar="FOLDER", type=Path,
        help="keep the parts' logs here (default: hdrbrightness-parts, in the folder of --out)")
    group = parser.add_argument_group(
        "options of scan", "With several files, {} in an output's name stands for each one's name "
                           "without its folder and extension.")
    for name, (placeholder, text) in scan_options.items():
        text = text.replace("%", "%%")
        if placeholder:
            group.add_argument(f"--{name}", dest=name, metavar=placeholder, help=text,
                               action="append" if name == "limits" else "store",
                               default=argparse.SUPPRESS)
        else:
            group.add_argument(f"--{name}", dest=name, action="store_const", const=None, help=text,
                               default=argparse.SUPPRESS)
    return parser


def parse_options(arguments: list[str], here: Path) -> Options:
    command = find_command(here)
    version = output_of(command, "--version").split()[-1]
    scan_options = options_of(command, "scan")
    del scan_options["part"]
    report_options = options_of(command, "report")

    end = arguments.index("--") if "--" in arguments else len(arguments)
    words = [re.sub("^--[^=]*", lambda name: name[0].lower(), word) for word in arguments[:end]]
    parsed, unknown = make_parser(version, scan_options).parse_known_intermixed_args(words)
    if unknown:
        raise UsageError(f"unknown option {without_secrets(unknown[0].partition('=')[0])}")
    inputs = parsed.inputs + arguments[end + 1:]
    if not inputs:
        raise UsageError("name a file, a folder or a URL")
    inputs = [video for text in inputs
              for video in (videos_in(text) if os.path.isdir(text) else [text])]
    if parsed.scheduler and parsed.jobs:
        raise UsageError("--jobs is for this machine, and cannot be used with --scheduler")

    if "limits" in parsed:
        parsed.limits = combined_limits(parsed.limits)
    if "spec" in parsed and parsed.scheduler and os.path.exists(parsed.spec):
        parsed.spec = os.path.abspath(parsed.spec)  # a worker has another current folder
    given: OptionValues = {name: value for name, value in vars(parsed).items()
                           if name in scan_options}
    outputs = {name: given.pop(name) or "" for name in list(given)
               if scan_options[name][0] == "FILE" and name not in FILES_TO_READ}
    jobs = 1 if parsed.scheduler else parsed.jobs or len(os.sched_getaffinity(0))
    return Options(
        command, version, inputs, parsed.scheduler, parsed.parts or max(DEFAULT_PARTS, jobs), jobs,
        out=parsed.out or (None if outputs else Path()),
        work=parsed.work or Path(parsed.out or "", "hdrbrightness-parts"),
        measuring={name: value for name, value in given.items() if name not in report_options},
        assessing={name: value for name, value in given.items() if name in report_options},
        outputs=outputs)
