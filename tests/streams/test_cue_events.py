"""The event that hdrvideosrc sends for a cue."""

import pytest
from pipelines import Gst, fields_of, messages_until_eos, playing
from stitching import hls, stitched, written


@pytest.mark.parametrize("start_s, wanted", [(0, [50, 100]), (2, [0, 50]), (2.04, [None, 49])])
def test_it_comes_just_before_its_frame_also_after_a_seek(start_s, wanted):
    out = ['#EXT-X-CUE-OUT:DURATION=2.5,ID="née"']
    written("a.m3u8", hls(stitched("advert_avc", ".ts", out, ["#EXT-X-CUE-IN"])))
    pipeline = Gst.parse_launch("hdrvideosrc location=a.m3u8 ! fakesink name=sink")
    seen = []

    def watch(_, info):
        if info.type & Gst.PadProbeType.BUFFER:
            seen.append("frame")
        elif info.get_event().type == Gst.EventType.SEGMENT:
            seen.clear()
        elif info.get_event().has_name("hdr-cue"):
            assert info.get_event().type == Gst.EventType.CUSTOM_DOWNSTREAM
            seen.append((seen.count("frame"), fields_of(info.get_event().get_structure())))
        return Gst.PadProbeReturn.OK

    pipeline.get_by_name("sink").get_static_pad("sink").add_probe(
        Gst.PadProbeType.DATA_DOWNSTREAM, watch)
    pipeline.set_state(Gst.State.PAUSED)
    pipeline.get_state(60 * Gst.SECOND)
    assert pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH, round(start_s * Gst.SECOND))
    with playing(pipeline):
        messages_until_eos(pipeline)
    cues = [{"cue": "break-start", "cue-id": "née", "planned-duration": 2_500_000_000},
            {"cue": "break-end"}]
    assert [entry for entry in seen if entry != "frame"] == [
        (frame, cue) for frame, cue in zip(wanted, cues) if frame is not None]
