"""The monitor through 25 reconnections, or 1,000 if HDRBRIGHTNESS_SOAK_FRAMES is set."""

import os
import re
import socket
from pathlib import Path
from statistics import median_low

from command import hdrbrightness, load, log_lines
from flat_video import HLG, flat_video
from monitoring import H264, HEVC, Monitor

IS_FULL = "HDRBRIGHTNESS_SOAK_FRAMES" in os.environ
RECONNECTIONS = 1000 if IS_FULL else 25
FIFTH = RECONNECTIONS // 5
# A short run ends before glibc has made all its arenas, each of which would look like a leak.
ENVIRONMENT = os.environ if IS_FULL else {**os.environ, "MALLOC_ARENA_MAX": "1"}
FRAMES = 8  # on each connection


def usage_of(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return {"memory_kb": int(re.search(r"RssAnon:\s+(\d+)", status)[1]),
            "threads": len(os.listdir(f"/proc/{pid}/task")),
            "descriptors": len(os.listdir(f"/proc/{pid}/fd"))}


def typical(usages):
    """The median, since one sample may catch a short-lived file or thread."""
    return {name: median_low(usage[name] for usage in usages) for name in usages[0]}


def test_reconnections_and_rotation_leave_nothing_behind():
    streams = [flat_video(Path("pq.ts"), [300, 700] * (FRAMES // 2), *H264).read_bytes(),
               flat_video(Path("hlg.ts"), [500] * FRAMES, *HEVC, tags=HLG).read_bytes()]
    usages = []
    with socket.create_server(("127.0.0.1", 0)) as server, Monitor(
            f"tcp://127.0.0.1:{server.getsockname()[1]}", "--log", "a.log", "--log-period", 1,
            "--limits", "mean-luminance=500", "--listen", 0, env=ENVIRONMENT) as monitor:
        server.settimeout(60)
        for count in range(RECONNECTIONS + 1):
            with server.accept()[0] as connection:
                usages.append(usage_of(monitor.process.pid))
                assert monitor.metrics()["frames_total"] == FRAMES * count, monitor.text()
                if count < RECONNECTIONS:
                    connection.sendall(streams[count % 2])
        monitor.stop()

    early, late = typical(usages[FIFTH:2 * FIFTH]), typical(usages[-FIFTH:])
    logs = list(Path().glob("a*.log"))
    print(f"\n{RECONNECTIONS} reconnections and {len(logs)} logs: {early} to {late}")
    assert late["memory_kb"] - early["memory_kb"] < 1000
    assert (late["threads"], late["descriptors"]) == (early["threads"], early["descriptors"])
    assert len(logs) >= RECONNECTIONS // 15
    assert sum(log_lines(log)[-1]["summary"]["frames"] for log in logs) == FRAMES * RECONNECTIONS
    hdrbrightness("report", *logs, "--json", "a.json")
    assert load("a.json")["summary"]["frames"] == FRAMES * RECONNECTIONS
