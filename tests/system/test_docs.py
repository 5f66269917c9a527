"""The manual's commands run, and its reference leaves nothing out."""

import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from command import ROOT, has_display_map, hdrbrightness, load, log_lines, run
from media import ffmpeg
from pipelines import Gst, free_udp_port, play, playing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [pytest.param(block, id=f"{page.name}-{index}") for page in PAGES
          for index, block in enumerate(re.findall("```sh\n(.*?)```", page.read_text(), re.S))
          if re.match("gst-launch-1.0|hdrbrightness|parallel", block)]


def missing_from(page, names):
    text = (ROOT / "docs" / page).read_text()
    return {name for name in names if f"`{name}`" not in text and f"`{name} " not in text}


def run_with_live_feed(script):
    port = free_udp_port()
    ffmpeg("-i", "film.mp4", "-an", "-c", "copy", "film.ts")
    with subprocess.Popen(["sh", "-c", "exec " + script.replace("5000", str(port))], text=True,
                          stdout=subprocess.PIPE) as receiver:
        next(line for line in receiver.stdout if "PLAYING" in line or "playing" in line)
        with playing("filesrc location=film.ts ! tsparse set-timestamps=true alignment=7"
                     f" ! udpsink host=127.0.0.1 port={port}"):
            next(line for line in receiver.stdout if "hdrbrightness, frame" in line)
            receiver.send_signal(signal.SIGINT)
            assert "hdrbrightness-summary" in receiver.stdout.read()
    assert receiver.returncode == 0


@pytest.mark.parametrize("script", BLOCKS)
def test_a_command_in_the_manual(film, script):
    shutil.copy(film, "film.mp4")
    if "hdrdisplaymap" in script and not has_display_map():
        pytest.skip("hdrdisplaymap is not built")
    if "udp" in script:
        run_with_live_feed(script)
    else:
        run("sh", "-ec", script.replace("autovideosink", "fakesink"))


@pytest.mark.parametrize("factory", ["hdrbrightness", "hdrbrightnessoverlay", "hdrdisplaymap"])
def test_every_property_and_value_is_in_the_reference(factory):
    if factory == "hdrdisplaymap" and not has_display_map():
        pytest.skip("hdrdisplaymap is not built")
    element = Gst.ElementFactory.make(factory)
    text = (ROOT / "docs/reference.md").read_text().split(f"## `{factory}`")[1].split("\n## ")[0]
    own = [spec for spec in element.list_properties() if spec.owner_type == element.__gtype__]
    assert own and [spec.name for spec in own if f"`{spec.name}`" not in text] == []
    values = re.findall(r"^ +\((?:0x)?\d+\): (\S+)", run("gst-inspect-1.0", factory).stdout, re.M)
    assert values and [value for value in values if f"`{value}`" not in text] == []


def test_every_field_is_in_the_reference(film):
    messages = play(
        f"filesrc location={film} ! decodebin ! capssetter caps=\"video/x-raw,content-light-level="
        "(string)1000:200\" ! hdrbrightness interval=1000000000 metrics=scaled+spatial+distribution"
        " location=a.log ! fakesink")
    fields = {name for found in messages.values() for name in found[0]}
    assert "declared-max-cll" in fields
    assert missing_from("reference.md", fields | set(log_lines("a.log")[1]["signal"])) == set()


def test_every_kind_of_line_and_every_option_is_described(film):
    lines = [line for log in (ROOT / "tests/fixtures").glob("*.log") for line in log_lines(log)]
    keys = {key for line in lines if "frame" not in line for key in line}
    assert missing_from("log.md", keys) == set()
    hdrbrightness("scan", film, "--json", "a.json")
    properties = {spec.name for spec in Gst.ElementFactory.make("hdrbrightness").list_properties()}
    options = set(re.findall(r"^  --([a-z-]+)=", hdrbrightness("scan", "--help").stdout, re.M))
    assert {"transfer", "crop-top", "part"} <= options
    own = {f"--{option}" for option in options - properties}
    assert missing_from("command.md", own | set(load("a.json"))) == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert [link for link in links if not Path(page.parent, link).exists()] == []
