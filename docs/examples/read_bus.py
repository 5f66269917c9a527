#!/usr/bin/python3
"""Prints the peaks of a file's jumps, and its level from the bus: read_bus.py FILE

On Debian it needs python3-gi and gir1.2-gstreamer-1.0.
"""

import sys

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402


def main(path: str) -> int:
    Gst.init([])
    pipeline = Gst.parse_launch(
        "hdrvideosrc name=file ! hdrbrightness post-messages=false ! fakesink")
    pipeline.get_by_name("file").set_property("location", path)
    pipeline.set_state(Gst.State.PLAYING)
    try:
        while True:
            message = pipeline.get_bus().timed_pop(Gst.CLOCK_TIME_NONE)
            fields = message.get_structure()
            if message.type == Gst.MessageType.EOS:
                return 0
            if message.type == Gst.MessageType.ERROR:
                print(message.parse_error()[0].message, file=sys.stderr)
                return 1
            if message.type == Gst.MessageType.WARNING:
                print(message.parse_warning()[0].message, file=sys.stderr)
            elif message.has_name("hdrbrightness-jump-end"):
                print(f"frame {fields.get_value('frame')}: {fields.get_value('direction')}, "
                      f"{fields.get_value('peak-stops'):+.1f} stops")
            elif message.has_name("hdrbrightness-summary") and fields.has_field("il"):
                print(f"{fields.get_value('frames')} frames, IL {fields.get_value('il'):.2f}")
    finally:
        pipeline.set_state(Gst.State.NULL)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
