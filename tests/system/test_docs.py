"""The manual's commands run, and its reference leaves nothing out."""

import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from command import ROOT, has_display_map, hdrbrightness, load, log_lines, run
from local_server import free_port
from media import X265, ffmpeg
from pipelines import Gst, play, playing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCKS = [pytest.param(block, id=f"{page.name}-{index}") for page in PAGES
          for index, block in enumerate(re.findall("```sh\n(.*?)```", page.read_text(), re.S))
          if re.match("gst-launch-1.0|hdrbrightness|parallel", block)]

LINK = r"\]\(([^)#]*)#?([^)]*)\)"


def test_the_manuals_commands_and_links_are_found():
    assert len(BLOCKS) > 10 and len(re.findall(LINK, PAGES[0].read_text())) > 10


def missing_from(page, names):
    assert names
    text = (ROOT / "docs" / page).read_text()
    return {name for name in names if f"`{name}`" not in text and f"`{name} " not in text}


def run_with_live_feed(script, feed):
    """Returns the first message about a frame."""
    port = free_port()
    with subprocess.Popen(["sh", "-c", "exec " + script.replace("5000", str(port))], text=True,
                          stdout=subprocess.PIPE) as receiver:
        try:
            next(line for line in receiver.stdout if "PLAYING" in line or "playing" in line)
            with playing(f"filesrc location={feed} ! tsparse set-timestamps=true alignment=7"
                         f" ! udpsink host=127.0.0.1 port={port}"):
                message = next(line for line in receiver.stdout if "hdrbrightness, frame" in line)
                receiver.send_signal(signal.SIGINT)
                assert "hdrbrightness-summary" in receiver.stdout.read()
            assert receiver.wait(60) == 0
        finally:
            receiver.kill()
    return message


def block_with(words, page="embedding"):
    [script] = [block.values[0] for block in BLOCKS
                if block.id.startswith(page) and words in block.values[0]]
    return script


@pytest.fixture(scope="module")
def feeds(tmp_path_factory, film):
    """Transport streams that broadcasters send, and the transfer of each."""
    folder = tmp_path_factory.mktemp("feeds")
    ffmpeg("-i", film, "-t", 4, "-map", "0:a", "-map", "0:v", "-c:a", "mp2", "-c:v", "copy",
           folder / "audio-first.ts")
    for name, transfer, option in [("field-coded", "arib-std-b67", "interlace=tff"),
                                   ("hlg-by-sei", "bt2020-10", "atc-sei=18")]:
        ffmpeg("-i", film, "-t", 4, "-an", "-vf", f"setparams=color_trc={transfer}", "-color_trc",
               transfer, *X265[:-1], f"{X265[-1]}:{option}", folder / f"{name}.ts")
    return folder


FEEDS = [("audio-first", "pq"), ("field-coded", "hlg"), ("hlg-by-sei", "hlg")]


@pytest.mark.parametrize("script", [block for block in BLOCKS if "udpsrc" not in block.values[0]])
def test_a_command_in_the_manual(film, script):
    shutil.copy(film, "film.mp4")
    if "advert.mp4" in script:
        ffmpeg("-f", "lavfi", "-i", "testsrc2=s=192x108:r=30:d=1", "-pix_fmt", "yuv420p",
               "advert.mp4")
        script = script.replace("width=1920,height=1080", "width=128,height=72")
    if "hdrdisplaymap" in script and not has_display_map():
        pytest.skip("hdrdisplaymap is not built")
    run("sh", "-ec", script.replace("autovideosink", "fakesink"))


@pytest.mark.parametrize("feed, transfer", FEEDS)
def test_the_live_pipeline(feeds, feed, transfer):
    message = run_with_live_feed(block_with("udpsrc"), feeds / f"{feed}.ts")
    assert f"transfer=(string){transfer}" in message


@pytest.mark.parametrize("feed, transfer", FEEDS)
@pytest.mark.parametrize("decoded_as", ["", "videoconvert ! video/x-raw,format=P010_10LE ! "],
                         ids=["planar", "P010"])
def test_the_transcode(feeds, feed, transfer, decoded_as):
    shutil.copy(feeds / f"{feed}.ts", "film.mp4")
    run("sh", "-ec", block_with("x265enc").replace("hdrbrightness ", f"{decoded_as}hdrbrightness "))
    hdrbrightness("scan", "out.mkv", "--json", "a.json")
    assert log_lines("film.log")[1]["signal"]["transfer"] == transfer
    assert load("a.json")["signals"][0]["transfer"] == transfer
    assert load("a.json")["summary"]["frames"] == log_lines("film.log")[-1]["summary"]["frames"]


def test_the_finished_file_has_its_sound_and_its_metadata(film):
    shutil.copy(film, "film.mp4")
    run("sh", "-ec", block_with("finished.mkv", "converting"))
    hdrbrightness("scan", "finished.mkv", "--json", "a.json")
    summary = load("a.json")["summary"]
    assert [summary[name] for name in ["declared-max-cll", "declared-max-fall", "mastering-peak",
                                       "frames"]] == [1100, 400, 1000, 250]
    assert "Audio" in run("ffprobe", "finished.mkv").stderr


@pytest.mark.parametrize("factory, page, section", [
    ("hdrbrightness", "reference.md", "`hdrbrightness`"), ("hdrvideosrc", "inputs.md", None),
    ("hdrbrightnessoverlay", "viewing.md", "The overlay"), ("hdrconvert", "converting.md", None),
    ("hdrdisplaymap", "viewing.md", "Display mapping"),
    ("hdrfalsecolour", "viewing.md", "False colour")])
def test_every_property_and_value_is_described(factory, page, section):
    if factory == "hdrdisplaymap" and not has_display_map():
        pytest.skip("hdrdisplaymap is not built")
    element = Gst.ElementFactory.make(factory)
    text = (ROOT / "docs" / page).read_text()
    if section:
        text = text.split(f"## {section}")[1].split("\n## ")[0]
    own = [spec for spec in element.list_properties() if spec.owner_type == element.__gtype__]
    assert own and [spec.name for spec in own if f"`{spec.name}`" not in text] == []
    values = re.findall(r"^ +\((?:0x)?\d+\): (\S+)", run("gst-inspect-1.0", factory).stdout, re.M)
    kinds = {spec.value_type.fundamental.name for spec in own}
    assert bool(values) == bool(kinds & {"GEnum", "GFlags"})
    assert [value for value in values if f"`{value}`" not in text] == []


def test_every_field_is_in_the_reference(film):
    messages = play(
        f"hdrvideosrc location={film} ! timecodestamper !"
        " capssetter caps=\"video/x-raw,content-light-level=(string)1000:200\" ! hdrbrightness"
        " interval=1000000000 metrics=scaled+spatial+distribution+st2094-40 limits=il=5"
        " limit-hold=1 initial-level=1 location=a.log ! fakesink")
    fields = {re.sub(r"^((il|ilr|max)-.*)-timecode$", r"\1-time", name)
              for found in messages.values() for message in found for name in message}
    assert {"declared-max-cll", "worst-timecode", "peak-stops", "shots"} <= fields
    assert missing_from("reference.md", fields | set(log_lines("a.log")[1]["signal"])) == set()


def test_every_member_of_the_log_and_the_json_is_described(film):
    hdrbrightness("scan", film, "--part", "1/2", "--json", "a.json", "--log", "a.log")
    assert missing_from("log.md", log_lines("a.log")[0]) == set()
    hdrbrightness("playlist", film, film, "--json", "b.json")
    members = {*load("a.json"), *load("b.json"), *load("b.json")["junctions"][0]}
    assert missing_from("command.md", members) == set()


def test_the_help_the_man_page_and_the_manual_have_the_same_options():
    def options_of(action):
        return set(re.findall(r"^  (--[\w-]+)", hdrbrightness(action, "--help").stdout, re.M))

    def options_in(path):
        text = (ROOT / path).read_text().replace("\\-", "-")
        return set(re.findall(r"--[a-z][\w-]*", text)) - {"--help", "--version", "--gst-debug"}

    offline = set().union(*map(options_of, ["scan", "report", "playlist", "demo"]))
    assert options_in("gst/tool/hdrbrightness.1") == offline | options_of("monitor")
    assert options_in("docs/command.md") == offline
    assert options_of("monitor") - offline <= options_in("docs/channel.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(LINK, page.read_text()):
        target = Path(page.parent, name) if name else page
        assert target.exists()
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-")
                              for text in headings]
