#!/usr/bin/python3
"""Runs clang-tidy on every C++ file of a build folder that was configured with -Dunity=off: BUILD

clang-tidy spends most of its time in the standard headers, so it is given all of src/ as one file,
and likewise gst/, python/ and tests/. If it reports a redefinition, rename one of the two.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# Entry points have fixed names, and Highway includes a kernel's file once for each target.
STANDS_ALONE = re.compile(r'^(int main\(|\w*PLUGIN_DEFINE\(|#include "pixels/targets\.h")', re.M)
PREPROCESSOR_OPTION = re.compile("-I|-isystem|-D")


@dataclass
class Unit:
    sources: list[Path] = field(default_factory=list)
    options: list[str] = field(default_factory=list)


def units_in(build: Path) -> dict[str, Unit]:
    units: dict[str, Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = (build / entry["file"]).resolve()
        folders = source.relative_to(ROOT).parts
        alone = STANDS_ALONE.search(source.read_text(encoding="utf-8"))
        unit = units.setdefault("-".join(folders) if alone else f"{folders[0]}.cpp", Unit())
        unit.sources.append(source)
        unit.options += filter(PREPROCESSOR_OPTION.match, shlex.split(entry["command"]))
    return units


def passes(build: Path, name: str, unit: Unit) -> bool:
    (build / name).write_text("".join(f'#include "{path}"\n' for path in sorted(set(unit.sources))))
    # Delayed parsing spares it the templates in system headers that nothing uses.
    done = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy",
         "--checks=-bugprone-suspicious-include", name,
         "--", "-std=c++20", "-fdelayed-template-parsing", *dict.fromkeys(unit.options)],
        cwd=build, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    if done.returncode != 0:
        print(done.stdout, flush=True)
    return done.returncode == 0


def main(folder: str) -> int:
    build = Path(folder).resolve()
    longest_first = sorted(units_in(build).items(), key=lambda item: -len(item[1].sources))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda item: passes(build, *item), longest_first))
    print(f"{sum(results)} of {len(results)} units passed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
