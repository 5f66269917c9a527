"""Items and junctions in the report of a stream that has cues."""

import math

import pytest
from command import hdrbrightness, load
from schedules import write_means

LIMIT = ["--limits", "jump=4"]
LEVELS = [[2.0] * 100, [150.0] * 200, [20.0] * 100]
CUES = {100: {"cue": "break-start", "cue-id": "7\x1b[2J", "planned-duration": 8 * 10 ** 9},
        300: {"cue": "break-end"}}


@pytest.fixture
def log():
    return write_means("a.log", sum(LEVELS, []), fields=lambda frame: CUES.get(frame, {}))


def test_cues_give_what_a_playlist_of_the_same_items_gives(log):
    printed = hdrbrightness("report", log, *LIMIT, "--json", "a.json", status=3).stdout
    hdrbrightness("playlist", *(write_means(f"{n}.log", means) for n, means in enumerate(LEVELS)),
                  *LIMIT, "--json", "b.json", status=3)
    assert load("a.json")["junctions"] == [
        pytest.approx({**junction, **cue})
        for junction, cue in zip(load("b.json")["junctions"], CUES.values())]
    assert [(item["frame"], item["summary"]["frames"], item["summary"]["il"])
            for item in load("a.json")["items"]] == [
        (frame, len(means), pytest.approx(math.log2(means[0])))
        for frame, means in zip([0, *CUES], LEVELS)]
    assert "flagged: lower break 7\\x1b[2J by 2.1 stops" in printed and "\x1b" not in printed
    assert "0:00:04.000 8 s 7.23 150 break" in " ".join(printed.split())


@pytest.mark.parametrize("start, frames, junctions", [
    ("2", [50, 200, 100], [100, 300]), ("4", [0, 200, 100], [100, 300]), ("5", [175, 100], [300])])
def test_an_excerpt_numbers_its_own_items(log, start, frames, junctions):
    hdrbrightness("report", log, "--from", start, "--json", "a.json", "--html", "a.html")
    assert [item["summary"]["frames"] for item in load("a.json")["items"]] == frames
    assert [(each["from"], each["frame"]) for each in load("a.json")["junctions"]] == list(
        enumerate(junctions))


def test_a_stream_without_cues_has_neither():
    hdrbrightness("report", write_means("a.log", [1, 2]), "--json", "a.json")
    assert not {"items", "junctions"} & set(load("a.json"))
