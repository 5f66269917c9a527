"""DASH's ways to name segments, its periods, and its live clock."""

import datetime
import re
import time
from pathlib import Path

import pytest
from command import hdrbrightness, log_lines, refusal
from media import ffmpeg
from origin import origin
from stitching import FRAME_NS, Scan, mpd, period, written

SOUND = ["-f", "lavfi", "-i", "sine=d=6", "-map", 0, "-map", 1]
FORMS = {
    "timeline": [],
    "times": ["-media_seg_name", "chunk-stream$RepresentationID$-$Time$.m4s"],
    "numbers": ["-use_timeline", 0],
    "list": ["-use_template", 0],
    "ranges": ["-single_file", 1],
    "one_file": ["-single_file", 1, "-global_sidx", 1],
}


def package(form):
    ffmpeg("-i", "count.mp4", *SOUND, "-c:v", "copy", "-seg_duration", 1, *FORMS[form], "a.mpd")
    if form == "one_file":
        written("a.mpd", re.sub("<SegmentList.*?</SegmentList>", "<SegmentBase/>",
                                Path("a.mpd").read_text(), flags=re.S))
    return "a.mpd"


@pytest.mark.parametrize("form", FORMS)
def test_each_way_to_name_segments(form):
    scans = [Scan(package(form))]
    with origin() as server:
        scans.append(Scan(f"{server.url}/moved/a.mpd"))
        assert any("stream0" in name for name in server.requests)
        assert not any("stream1" in name for name in server.requests)
    for scan in scans:
        scan.assert_counts(range(150))
        scan.assert_unbroken()
        assert scan.cues == {}


@pytest.mark.parametrize("form", ["timeline", "numbers", "one_file"])
def test_a_part_jumps_to_its_segment(form):
    package(form)
    with origin() as server:
        hdrbrightness("scan", f"{server.url}/a.mpd", "--part", "6/6", "--log", "a.log")
        assert "chunk-stream0-00004.m4s" not in server.requests
    assert [line["stream-time"] for line in log_lines("a.log") if "il" in line] == [
        number * FRAME_NS for number in range(125, 150)]


def test_a_single_file_goes_on_after_a_broken_download():
    package("one_file")

    def flaky(handler):
        handler.send_body(handler.file(), 3000 if handler.times_asked() < 3 else None)

    for has_ranges in [True, False]:
        with origin({"a-stream0.mp4": flaky}, has_ranges) as server:
            scan = Scan(f"{server.url}/a.mpd")
        scan.assert_counts(range(150))
        scan.assert_unbroken()


def test_periods_that_part_within_a_segment_show_each_frame_once():
    timeline = '<S t="0" d="25" r="5"/>'
    scan = Scan(written("a.mpd", mpd(
        period("one", "count", 'duration="PT2.4S"', timeline=timeline),
        period("advert", "advert_pq", 'duration="PT1.2S"'),
        period("two", "count", "", 'startNumber="0" presentationTimeOffset="60"', timeline))))
    scan.assert_counts([*range(60), *[120] * 30, *range(60, 150)])
    scan.assert_unbroken()
    assert scan.cues == {60: "period", 90: "period"}
    assert (scan.frames[60]["cue-id"], scan.frames[60]["planned-duration"]) == ("advert", 1.2e9)


def test_a_duration_that_is_rounded_up_asks_for_no_further_segment():
    Scan(written("a.mpd", mpd(period("one", "programme", 'duration="PT2.04S"'),
                              period("two", "advert_avc")))).assert_shows("programme", "advert_avc")


def with_long_segments(*later):
    """They last 1 s, and are said to last 0.2 s."""
    first = period("one", "count", 'duration="PT6S"').replace('duration="25"', 'duration="5"')
    return written("a.mpd", mpd(first, *later))


def test_segments_that_are_longer_than_declared_are_also_fewer():
    Scan(with_long_segments()).assert_counts(range(150))
    with origin() as server:
        scan = Scan(f"{server.url}/{with_long_segments(period('two', 'advert_pq'))}")
        assert "count.8.m4s" not in server.requests
    scan.assert_counts([*range(150), *[120] * 50])
    scan.assert_unbroken()
    Path("count.5.m4s").unlink()
    assert "count.5.m4s" in Scan(with_long_segments(), status=1).done.stderr


def test_a_part_finds_its_frames_in_segments_that_are_longer_than_declared():
    hdrbrightness("scan", with_long_segments(), "--part", "2/3", "--log", "a.log")
    assert [line["stream-time"] for line in log_lines("a.log") if "il" in line] == [
        number * FRAME_NS for number in range(50, 100)]


def test_a_part_whose_first_segment_is_missing_fails():
    Path("count.5.m4s").unlink()
    written("a.mpd", mpd(period("one", "count", 'duration="PT6S"')))
    assert "count.5.m4s" in hdrbrightness("scan", "a.mpd", "--part", "6/6", "--log", "a.log",
                                          status=1).stderr


def test_a_period_that_ends_between_two_ticks_keeps_its_last_segment():
    text = mpd(period("one", "count", 'duration="PT2.4S"'), period("two", "advert_pq"))
    Scan(written("a.mpd", text.replace('="25"', '="1"'))).assert_counts([*range(60), *[120] * 50])


def test_a_period_without_video_is_a_gap():
    scan = Scan(written("a.mpd", mpd(period("one", "programme"), '<Period duration="PT3S"/>',
                                     period("two", "programme"))))
    assert scan.slots == [*range(50), *range(125, 175)] and scan.cues == {50: "period"}


def test_live_numbers_follow_the_clock_into_a_new_period():
    started, asked = [], {}

    def listing(_):
        started.append(time.time() - 4.1)
        start = datetime.datetime.fromtimestamp(started[0], datetime.timezone.utc).isoformat()
        return mpd(period("one", "count", 'start="PT0S"'),
                   period("two", "advert_avc", 'start="PT5S" duration="PT1S"'),
                   attributes=f'type="dynamic" availabilityStartTime="{start}"')

    def segment(handler):
        asked[handler.name] = time.time() - started[0]
        return handler.file()

    with origin({"a.mpd": listing, "count.4.m4s": segment, "advert_avc.0.m4s": segment}) as server:
        scan = Scan(f"{server.url}/a.mpd")
    assert asked["count.4.m4s"] >= 5 and asked["advert_avc.0.m4s"] >= 6
    assert len(scan.frames) in (125, 100)  # from three segments back, if it started within 0.9 s
    assert scan.cues == {len(scan.frames) - 25: "period"}
    scan.assert_unbroken()


PROTECTED = period("one", "programme").replace("<Representation", """
  <ContentProtection schemeIdUri="urn:mpeg:dash:mp4protection:2011" value="cenc"/>
  <ContentProtection schemeIdUri="urn:uuid:EDEF8BA9-79D6-4ACE-A3C8-27DCD51D21ED"/>
  <ContentProtection schemeIdUri="urn:uuid:9a04f079-9840-4286-ab92-e65be0885f95"/>
  <Representation""")


@pytest.mark.parametrize("text, cause", [
    (mpd(PROTECTED), "DRM (Widevine, PlayReady)"),
    (mpd('<Period xlink:href="advert.xml"/>'), "remote period"),
    (mpd(period("one", "programme"))[:-20], "is not valid XML"),
    (mpd(period("one", "programme", "")), "does not say how long"),
    (mpd(period("one", "programme", 'duration="2 s"')), 'duration="2 s" is not valid'),
    (mpd(period("one", "programme").replace("video/", "audio/")), "it has no video"),
    (mpd(period("one", "gone", 'duration="P9000D"')), "gone.init"),
    (mpd('<Period duration="PT1S"/>' * 5001), "limit of 5000 periods"),
    (mpd("<a>" * 500_001), "limit of 500000 entries")], ids=range(9))
def test_an_mpd_that_is_refused(text, cause):
    assert cause in refusal("scan", written("a.mpd", text))
