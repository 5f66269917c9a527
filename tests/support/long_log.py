"""Writes logs of any length, in the format of docs/log.md."""

import json
import math
from pathlib import Path

FIXTURE = Path(__file__).resolve().parents[1] / "fixtures" / "version-1.log"
FRAME = ('{"frame":%d,"mean-luminance":%r,"il":%r,"til":%r,"ilr":0.5000937605071779,'
         '"max-rgb":1074.41748046875,"mean-max-rgb":248.36954061084325,"transfer":"pq",'
         '"bt2163":true,"dark-left":0,"dark-right":0,"dark-top":0,"dark-bottom":0,'
         '"timestamp":%d,"stream-time":%d,"running-time":%d,"duration":20000000}\n')


def write_log(path, levels):
    """A frame for each IL, at 50 Hz."""
    header, signal = FIXTURE.read_text().splitlines()[:2]
    count = 0
    with open(path, "w") as log:
        log.write(f"{header}\n{signal}\n")
        for count, il in enumerate(levels, 1):
            time_ns = (count - 1) * 20_000_000
            log.write(FRAME % (count - 1, math.pow(2, il), il, il, time_ns, time_ns, time_ns))
        log.write(json.dumps({"summary": {"frames": count}}) + "\n")


def write_frames(path, frames):
    """As write_log, from pairs of an IL and the fields that the frame adds or replaces."""
    header, signal = FIXTURE.read_text().splitlines()[:2]
    lines = [header, signal]
    for number, (il, fields) in enumerate(frames):
        usual = json.loads(FRAME % (number, math.pow(2, il), il, il, *[number * 20_000_000] * 3))
        lines.append(json.dumps({**usual, **fields}))
    lines.append(json.dumps({"summary": {"frames": len(lines) - 2}}))
    Path(path).write_text("\n".join(lines) + "\n")


def times(seconds):
    """The fields of a frame that comes this long after the first."""
    return dict.fromkeys(["timestamp", "stream-time", "running-time"], round(seconds * 1e9))
