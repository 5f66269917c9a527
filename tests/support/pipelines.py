"""Runs pipelines in this process."""

import contextlib

import gi

gi.require_version("Gst", "1.0")
from gi.repository import Gst  # noqa: E402

Gst.init([])


def fields_of(structure):
    names = map(structure.nth_field_name, range(structure.n_fields()))
    return {name: structure.get_value(name) for name in names}


@contextlib.contextmanager
def playing(pipeline):
    if isinstance(pipeline, str):
        pipeline = Gst.parse_launch(pipeline)
    pipeline.set_state(Gst.State.PLAYING)
    try:
        yield pipeline
    finally:
        pipeline.set_state(Gst.State.NULL)


def messages_until_eos(pipeline):
    """The meter's messages, by name."""
    found = {f"hdrbrightness{suffix}": [] for suffix in [
        "", "-jump", "-jump-end", "-limit", "-gap", "-shot", "-junction", "-item", "-summary"]}
    while (message := pipeline.get_bus().timed_pop(120 * Gst.SECOND)).type != Gst.MessageType.EOS:
        assert message.type != Gst.MessageType.ERROR, message.parse_error()
        for name in filter(message.has_name, found):
            found[name].append(fields_of(message.get_structure()))
    return found


def play(pipeline):
    with playing(pipeline) as running:
        return messages_until_eos(running)
