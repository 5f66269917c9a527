"""SCTE-35 in a transport stream, to the frame."""

from pathlib import Path

import pytest
from media import ffmpeg
from splices import (FRAME_TICKS, cancel_insert, first_pts, insert, mark, segmentation, signal,
                     splice_info)
from stitching import Scan

OUT, BACK = "break-start", "break-end"


class Stream:
    def __init__(self, *options):
        ffmpeg("-i", "count.mp4", "-c", "copy", *options, "plain.ts")
        self.start = first_pts("plain.ts")

    def at(self, frame):
        return self.start + round(frame * FRAME_TICKS)

    def scan(self, sections, **options):
        scan = Scan(mark("plain.ts", "a.ts", sections, **options))
        assert scan.slots == list(range(150))
        return scan


@pytest.fixture
def stream():
    return Stream()


@pytest.mark.parametrize("registered", [False, True])
def test_a_splice_falls_on_the_nearest_frame_in_the_order_of_display(stream, registered):
    frames = [31, 42.4, 52.6, 64, 77]
    scan = stream.scan({2: [insert(n, stream.at(frame), out=n % 2 == 0)
                            for n, frame in enumerate(frames)]}, registered=registered)
    assert scan.cues == {31: OUT, 42: BACK, 53: OUT, 64: BACK, 77: OUT}
    assert scan.frames[53]["cue-id"] == "2"
    scan.assert_unbroken()


def test_repeats_give_one_cue_even_after_its_time(stream):
    out = insert(1, stream.at(30), ticks=40 * FRAME_TICKS)
    again = insert(1, stream.at(120))
    scan = stream.scan({1: [out], 10: [out], 35: [out], 100: [out], 105: [again]})
    assert scan.cues == {30: OUT, 70: BACK, 120: OUT} and scan.warnings == []
    assert scan.frames[30]["planned-duration"] == 1.6e9


def test_a_later_section_corrects_or_cancels_one_that_is_to_come(stream):
    assert stream.scan({
        1: [insert(1, stream.at(30), ticks=9000), insert(2, stream.at(60), ticks=90000),
            signal(stream.at(110), segmentation(1, 0x34), segmentation(3, 0x10))],
        10: [cancel_insert(1), insert(2, stream.at(65), ticks=90000)],
        75: [cancel_insert(2), signal(None, segmentation(1))],
    }).cues == {65: OUT, 90: BACK, 110: "other"}


@pytest.mark.parametrize("returns, back, wanted", [
    (True, 60, [60]), (True, 80, [80]), (True, 83, [80]), (False, 83, [83]), (False, None, [])])
def test_a_break_ends_once(stream, returns, back, wanted):
    sections = {1: [insert(1, stream.at(30), ticks=50 * FRAME_TICKS, returns=returns)]}
    if back:
        sections[40] = [insert(2, stream.at(back), out=False)]
    assert stream.scan(sections).cues == {30: OUT, **dict.fromkeys(wanted, BACK)}


def test_an_immediate_splice_falls_on_the_next_frame(stream):
    """Each second begins with a key frame, which is coded in its own place."""
    out, back = insert(1, None), insert(1, None, out=False)
    assert stream.scan({24: [out], 26: [out], 40: [out], 74: [back], 80: [back], 99: [out]}
                       ).cues == {25: OUT, 75: BACK, 100: OUT}


def test_the_clock_wraps_within_a_break():
    stream = Stream("-output_ts_offset", 2 ** 33 / 90000 - 4)
    assert stream.at(30) < 2 ** 33 < stream.at(100)
    assert stream.scan({1: [insert(1, stream.at(30), ticks=70 * FRAME_TICKS),
                            signal(stream.at(120), segmentation(2, 0x22), adjustment=2 ** 33 - 5)]}
                       ).cues == {30: OUT, 100: BACK, 120: OUT}


def test_each_kind_of_segmentation(stream):
    kinds = {0x22: OUT, 0x23: BACK, 0x30: OUT, 0x31: BACK, 0x32: OUT, 0x33: BACK, 0x34: OUT,
             0x35: BACK, 0x36: OUT, 0x37: BACK, 0x10: "other", 0x21: "other", 0x01: None}
    sections = [signal(stream.at(20 + 5 * n), segmentation(n, kind, 90000, b"ADID" * 50))
                for n, kind in enumerate(kinds)]
    sections += [splice_info(0, b""),
                 signal(stream.at(140), segmentation(50, 0x31), segmentation(51, 0x30))]
    scan = stream.scan({1: sections})
    assert scan.cues == {140: OUT, **{20 + 5 * n: cue for n, cue in enumerate(kinds.values())
                                      if cue}}
    assert scan.frames[140]["cue-id"] == "51" and scan.warnings == []


def test_components_and_an_unstated_length(stream):
    assert stream.scan({1: [insert(1, stream.at(30), ticks=90000, components=2),
                            insert(2, stream.at(90), length=0xFFF)]}
                       ).cues == {30: OUT, 55: BACK, 90: OUT}


def test_a_recording_that_begins_within_a_break(stream):
    assert stream.scan({1: [insert(1, stream.at(-20), ticks=90 * FRAME_TICKS)]}).cues == {70: BACK}


def test_a_splice_onto_another_clock_and_pid(stream):
    mark("plain.ts", "a.ts", {100: [insert(1, stream.at(150), ticks=30 * FRAME_TICKS)]})
    ffmpeg("-i", "advert_avc.mp4", "-c", "copy", "-mpegts_start_pid", 481, "b.ts")
    Path("a.ts").write_bytes(Path("a.ts").read_bytes() + Path("b.ts").read_bytes())
    assert Scan("a.ts").cues == {150: OUT, 180: BACK}


@pytest.mark.parametrize("fault", ["damaged", "encrypted", "after its time"])
def test_a_bad_section_warns_and_is_skipped(stream, fault):
    bad = insert(1, stream.at(10 if fault == "after its time" else 100),
                 encrypted=fault == "encrypted")
    if fault == "damaged":
        bad = bad[:16] + b"\x55" + bad[17:]
    scan = stream.scan({80: [bad, insert(2, stream.at(120))]})
    assert scan.cues == {120: OUT}
    assert len(scan.warnings) == 1 and "SCTE-35" in scan.warnings[0] and fault in scan.warnings[0]
