#!/usr/bin/python3
"""Runs `meson test`, and counts the cases inside its test programs: BUILD [MESON-TEST-OPTION...]"""

import json
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case):
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    skipped = case.find("skipped") is not None or case.get("result") in ("skipped", "suppressed")
    return "skipped" if skipped else "passed"


def main(build, *options):
    build = Path(build)
    log = build / "meson-logs/testlog.json"
    for stale in [log, *build.glob("*.xml")]:
        stale.unlink(missing_ok=True)
    # The tests run in other folders.
    for name in ["HDRBRIGHTNESS_CLIPS", "HDRBRIGHTNESS_FLASHES", "HDRBRIGHTNESS_PQ_TABLE"]:
        if os.environ.get(name):
            os.environ[name] = os.path.abspath(os.environ[name])
    status = subprocess.call(["meson", "test", "-C", build, "--print-errorlogs", *options])

    totals = Counter()
    for line in log.read_text().splitlines() if log.exists() else []:
        program = json.loads(line)
        results = build / f"{program['name'].split()[-1].split(':')[-1]}.xml"
        cases = list(ElementTree.parse(results).iter("testcase")) if results.exists() else []
        counts = Counter(map(outcome, cases))
        for case in cases:
            if outcome(case) != "passed":
                print(f"{outcome(case)}: {case.get('classname')}.{case.get('name')}")
        if not counts["failed"] and (program["result"] != "OK" or not cases):
            counts["failed"] = 1  # it crashed, leaked or ran nothing
        totals += counts
    if status != 0 and not totals["failed"]:
        totals["failed"] = 1
    print(f"{totals['passed']} passed, {totals['failed']} failed, {totals['skipped']} skipped")
    return 1 if totals["failed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
