"""The list that ends a run on several videos."""

from typing import Any

from .console import Status, printable
from .job import Job

HEADING = "Result     File"
RESULT_WORDS = {Status.DONE: "done", Status.FAILED: "failed", Status.BREACHED: "flagged"}
# A warning that one of these answers is about a limit that could not be applied in full.
LIMIT_PROPERTIES = {"limits", "ilr-high", "ilr-low"}


def checks_with(result: str, findings: Any) -> list[str]:
    return [check["check"] for check in findings.get("checks", []) if check["result"] == result]


def result_line(job: Job, status: Status) -> str:
    word, details = RESULT_WORDS[status], []
    is_assessed = status != Status.FAILED and job.options.assessing.keys() & {"limits", "spec"}
    if is_assessed and (findings := job.findings()):
        failed, unchecked = checks_with("fail", findings), checks_with("unchecked", findings)
        has_unchecked_limit = any(LIMIT_PROPERTIES & set(warning["properties"])
                                  for warning in findings["warnings"])
        if (unchecked or has_unchecked_limit) and not (failed or findings["breaches"]):
            word = "unchecked"
        details = [f"{heading} {', '.join(names)}"
                   for heading, names in [("fails", failed), ("unchecked:", unchecked)] if names]
    return f"{word:11}" + printable(f"{job.name}: {'; '.join(details)}" if details else job.name)
