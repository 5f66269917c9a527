"""Lists the public interface of a build: interface.py FILM > tests/fixtures/interface-VERSION.json

It runs with the tests' environment, on the video that their `film` fixture makes.
"""

import json
import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from command import hdrbrightness, load, log_lines, rows, run  # noqa: E402
from gi.repository import GObject  # noqa: E402
from pipelines import Gst, playing  # noqa: E402

ELEMENTS = ["hdrbrightness", "hdrbrightnessoverlay", "hdrdisplaymap", "hdrfalsecolour", "hdrsignal",
            "hdrvideosrc", "hdrconvert"]
ALL_METRICS = "scaled+spatial+distribution"


def element_facts(name):
    element = Gst.ElementFactory.make(name)
    facts = [f"{name} signal {signal}" for signal in GObject.signal_list_names(type(element))]
    own = {spec.name for spec in element.list_properties() if spec.owner_type == element.__gtype__}
    listing = run("gst-inspect-1.0", name).stdout.split("Element Properties:")[1]
    for prop, text in re.findall(r"^  ([a-z][\w-]*) *: .*\n((?:   .*\n)+)", listing, re.M):
        if prop not in own or prop in ("summary", "instruction-set"):
            continue
        kind = re.search(r"^ +([A-Z].*Default: .*)", text, re.M)[1]
        facts.append(f"{name} property {prop}: {' '.join(kind.split())}")
        facts += [f"{name} property {prop} value {number} {nick}"
                  for number, nick in re.findall(r"^ +\(((?:0x)?\w+)\): (\S+)", text, re.M)]
    return facts + [f"{name} has {prop}" for prop in own]


def field_facts(structure):
    names = map(structure.nth_field_name, range(structure.n_fields()))
    return [f"{structure.get_name()} field {name}: {structure.get_field_type(name).name}"
            for name in names]


def message_facts(film):
    facts = []
    with playing(f"filesrc location={film} ! decodebin ! capssetter caps=\"video/x-raw,"
                 f"content-light-level=(string)1000:200\" ! hdrbrightness metrics={ALL_METRICS}"
                 " interval=1000000000 ! appsink name=out sync=false") as pipeline:
        for sample in iter(lambda: pipeline.get_by_name("out").emit("pull-sample"), None):
            meta = sample.get_buffer().get_custom_meta("GstHdrBrightnessMeta")
            facts += field_facts(meta.get_structure())
        bus = pipeline.get_bus()
        while (message := bus.timed_pop(60 * Gst.SECOND)).type != Gst.MessageType.EOS:
            if message.type == Gst.MessageType.ELEMENT:
                facts += field_facts(message.get_structure())
    return [fact for fact in facts if "hdrbrightness" in fact.lower()]


def command_facts(film):
    facts = []
    for action in re.findall(r"^  hdrbrightness ([a-z]+)", hdrbrightness("--help").stdout, re.M):
        options = re.findall(r"^  --([\w-]+=?)", hdrbrightness(action, "--help").stdout, re.M)
        facts += [f"{action} --{option}" for option in options]
    for metrics in ["none", ALL_METRICS]:
        hdrbrightness("scan", film, "--metrics", metrics, "--csv", "a.csv", "--json", "a.json",
                      "--log", "a.log")
        facts += [f"CSV with metrics={metrics}: column {index} is {name}"
                  for index, name in enumerate(rows("a.csv")[0])]
    report = load("a.json")
    members = {"JSON": report, "JSON jump": report["jumps"][0], "JSON summary": report["summary"],
               "JSON signal": report["signals"][0], "log header": log_lines("a.log")[0],
               "log settings": log_lines("a.log")[0]["settings"]}
    return facts + [f"{place} member {name}: {type(value).__name__}"
                    for place, found in members.items() for name, value in found.items()]


def interface(film):
    """One line of text for each thing that a user may rely on."""
    elements = filter(Gst.ElementFactory.find, ELEMENTS)
    return sorted({*(fact for name in elements for fact in element_facts(name)),
                   *message_facts(film), *command_facts(film)})


if __name__ == "__main__":
    print(json.dumps(interface(sys.argv[1]), indent=0, ensure_ascii=False))
