"""The commands' part of the interface: options, columns, members and metrics."""

import re
from pathlib import Path

from command import hdrbrightness, load, log_lines, rows, run
from media import ffmpeg
from monitoring import Monitor


def with_a_break(film):
    """An HLS playlist of the film, in which its bright part is an advert."""
    ffmpeg("-i", film, "-an", "-c", "copy", "-hls_time", 4, "-hls_playlist_type", "vod", "a.m3u8")
    head, first, rest = re.split("(?=#EXTINF)", Path("a.m3u8").read_text(), maxsplit=2)
    Path("a.m3u8").write_text(f"{head}{first}#EXT-X-CUE-OUT:DURATION=4,ID=7\n{rest}")
    return "a.m3u8"


def option_facts():
    facts = []
    for action in re.findall(r"^  hdrbrightness ([a-z]+)", hdrbrightness("--help").stdout, re.M):
        options = re.findall(r"^  --([\w-]+=?)", hdrbrightness(action, "--help").stdout, re.M)
        facts += [f"{action} --{option}" for option in options]
    farm_options = re.findall(r"^  (--[\w-]+)", run("hdrbrightness-farm", "--help").stdout, re.M)
    return facts + [f"farm {option}" for option in farm_options]


def member_facts(objects):
    return [f"{place} member {name}: {type(value).__name__}"
            for place, found in objects.items() for name, value in found.items()]


def scan_facts(film):
    facts = []
    for metrics in ["none", "scaled+spatial+distribution"]:
        hdrbrightness("scan", film, "--metrics", metrics, "--csv", "a.csv", "--json", "a.json",
                      "--log", "a.log")
        facts += [f"CSV with metrics={metrics}: column {index} is {name}"
                  for index, name in enumerate(rows("a.csv")[0])]
    report = load("a.json")
    return facts + member_facts({
        "JSON": report, "JSON jump": report["jumps"][0], "JSON summary": report["summary"],
        "JSON signal": report["signals"][0], "log header": log_lines("a.log")[0],
        "log settings": log_lines("a.log")[0]["settings"]})


def playlist_facts(film):
    hdrbrightness("playlist", film, film, "--limits", "il=5", "--json", "a.json", status=3)
    report = load("a.json")
    return member_facts({"playlist JSON": report, "JSON junction": report["junctions"][0],
                         "JSON item": report["items"][0], "JSON breach": report["breaches"][0]})


def shot_facts(film):
    hdrbrightness("scan", film, "--shots", "a.csv", "--json", "a.json")
    return member_facts({"JSON shot": load("a.json")["shots"][0]}) + [
        f"shots CSV: column {index} is {name}" for index, name in enumerate(rows("a.csv")[0])]


def specification_facts(film):
    facts = []
    for name in ["hdr10", "hlg", "sdr"]:
        hdrbrightness("scan", film, "--spec", name, "--json", "a.json", status=3)
        for check in load("a.json")["checks"]:
            facts.append(f"--spec {name} checks {check['check']}")
            facts += member_facts({"JSON check": check})
    return facts


def prometheus_facts(film):
    with Monitor(film, "--listen", 0, "--limits", "il=5") as monitor:
        monitor.wait_for_frames(1)
        return [f"Prometheus {name}" for name in monitor.metrics()]


def command_facts(film):
    return [*option_facts(), *scan_facts(film), *playlist_facts(film), *shot_facts(film),
            *specification_facts(film), *prometheus_facts(film)]
