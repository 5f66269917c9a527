"""The elements' part of the interface: properties, signals, pads, meta, messages and events."""

import re

from command import run
from command_facts import with_a_break
from gi.repository import GObject
from pipelines import Gst, playing

ELEMENTS = ["hdrbrightness", "hdrbrightnessoverlay", "hdrdisplaymap", "hdrfalsecolour", "hdrsignal",
            "hdrvideosrc", "hdrconvert"]
# GStreamer's releases differ in the rarer ones.
COMMON_FORMATS = """I420 NV12 Y42B Y444 UYVY RGB RGBA BGRx I420_10LE I420_12LE I422_10LE I422_12LE
    Y444_10LE Y444_12LE Y444_16LE P010_10LE P012_LE P016_LE v210 Y210 Y212_LE GBR_10LE""".split()


def property_facts(name):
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


def pad_facts(name):
    facts = []
    for template in Gst.ElementFactory.find(name).get_static_pad_templates():
        caps = template.get_caps().to_string()
        listed = " ".join(re.findall(r"format=\(string\)(\{.*?\}|\w+)", caps))
        kinds = re.findall(r"video/[\w-]+", caps) + [
            each for each in re.findall(r"\w+", listed) if each in COMMON_FORMATS]
        facts += [f"{name} pad {template.name_template} takes {kind}" for kind in kinds]
    return facts


def message_facts(description):
    """The fields of the meta, the messages and the cues in a pipeline without a sink."""
    structures = []

    def note_event(_pad, info):
        if info.get_event().type == Gst.EventType.CUSTOM_DOWNSTREAM:
            structures.append(field_facts(info.get_event().get_structure()))
        return Gst.PadProbeReturn.OK

    pipeline = Gst.parse_launch(f"{description} ! appsink name=out sync=false")
    sink = pipeline.get_by_name("out")
    sink.get_static_pad("sink").add_probe(Gst.PadProbeType.EVENT_DOWNSTREAM, note_event)
    with playing(pipeline):
        for sample in iter(lambda: sink.emit("pull-sample"), None):
            meta = sample.get_buffer().get_custom_meta("GstHdrBrightnessMeta")
            structures.append(field_facts(meta.get_structure()))
        bus = pipeline.get_bus()
        while (message := bus.timed_pop(60 * Gst.SECOND)).type != Gst.MessageType.EOS:
            if message.type == Gst.MessageType.ELEMENT:
                structures.append(field_facts(message.get_structure()))
    return [fact for facts in structures for fact in facts if re.match("hdr|GstHdr", fact)]


def element_facts(film):
    facts = []
    for name in filter(Gst.ElementFactory.find, ELEMENTS):
        facts += property_facts(name) + pad_facts(name)
    for description in [
            f"filesrc location={film} ! decodebin ! capssetter caps=\"video/x-raw,"
            "content-light-level=(string)1000:200\" ! hdrbrightness"
            " metrics=scaled+spatial+distribution interval=1000000000",
            f"hdrvideosrc location={film} ! timecodestamper ! hdrbrightness metrics=st2094-40"
            " limits=il=5",
            f"hdrvideosrc location={with_a_break(film)} ! hdrbrightness metrics=flashes+signal",
            f"hdrvideosrc location={film} ! timecodestamper ! hdrconvert max-jump=3"
            " ! hdrbrightness"]:
        facts += message_facts(description)
    return facts
