"""The EDL, in the forms that editors and OpenTimelineIO take."""

import re

from command import hdrbrightness
from flat_video import LOSSLESS_HEVC, flat_video
from long_log import write_frames
from schedules import write_means

EVENT = re.compile(r"^\d{3}  AX       V     C        (\S+) (\S+) (\S+) (\S+)\n"
                   r"((?:\* LOC: .*\n)+) \|C:ResolveColor(\w+) \|M:([^|\n]*) \|D:1\n", re.M)


def events_of(*arguments, status=0):
    """Each is its four timecodes, its locators, and Resolve's colour and text."""
    edl = hdrbrightness(*arguments, "--edl", "-", status=status).stdout
    assert edl.isascii() and EVENT.sub("", edl).split("\n", 2)[2].strip() == ""
    events = EVENT.findall(edl)
    assert all(earlier[3] <= later[2] for earlier, later in zip(events, events[1:]))
    return events


def test_findings_that_share_a_frame_share_an_event():
    flat_video("a.mp4", [300] * 29 + [800] * 5, *LOSSLESS_HEVC, "-timecode", "01:00:59;00",
               rate="30000/1001")
    [(*timecodes, locators, colour, text)] = events_of(
        "scan", "a.mp4", "--limits", "jump=4,max-rgb=1000", status=3)
    assert timecodes == ["01:00:59;29", "01:01:00;02"] * 2
    assert re.findall(r"LOC: (\S+) RED ", locators) == ["01:00:59:29"] * 3
    assert colour == "Red" and len(text.split("; ")) == 3


def test_timecode_that_counts_pairs_of_frames_or_goes_back():
    def timecode(frame):
        pair = frame // 2 % 50
        return {"timecode": f"10:00:{pair // 25:02}:{pair % 25:02}"}

    write_frames("a.log", ((3 if n in (48, 110) else -3 if n == 49 else 1, timecode(n))
                           for n in range(120)))
    first, second = events_of("report", "a.log", "--limits", "il=0..2", status=3)
    assert first[:4] == ("10:00:00:24", "10:00:01:00") * 2 and first[4].count("breached") == 2
    assert second[:4] == ("10:00:00:05", "10:00:00:06", "10:00:01:00", "10:00:01:01")


def test_a_playlist_marks_its_flagged_junctions_in_the_schedules_time():
    write_means("night.log", [2] * 200, 50, lambda frame: {"timecode": "10:00:00:00"})
    write_means("é|ad.log", [150] * 400, 50)
    [(start, *_, text)] = events_of("playlist", "night.log", "night.log", "é|ad.log")
    assert start == "00:00:08:00"
    assert "Junction flagged at +6.1 stops: lower ___ad.log by 3.4 stops" in text
