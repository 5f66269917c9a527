"""Reports on the files of a channel."""

import datetime
import json
import shutil
from pathlib import Path

import model
import pytest
from command import ROOT, hdrbrightness, load, log_lines, refusal, rows, run, warnings_in
from pipelines import play

START_NS = int(datetime.datetime(2026, 3, 1, 23, 59, 50, tzinfo=datetime.timezone.utc).timestamp()
               ) * 10 ** 9
PERIOD_NS = 20_000_000
MEANS = [1.0] * 600 + [500.0] * 400 + [2.0] * 500
FRAMES = model.frames_of(MEANS, 50)


def write_file(name, first, end, index, run_ns=START_NS, source="udp://239.0.0.1:5000"):
    """Those frames of a run, in the format of docs/log.md."""
    header, signal = log_lines(ROOT / "tests/fixtures/version-1.log")[:2]
    start = {"utc": run_ns + first * PERIOD_NS, "run-utc": run_ns, "file": index, "frame": first,
             **({"til": FRAMES[first - 1]["til"]} if first else {})}
    lines = [{**header, "source": source, "start": start}, signal]
    for number in range(first, end):
        times = dict.fromkeys(["timestamp", "stream-time", "running-time"], number * PERIOD_NS)
        figures = {key: value for key, value in FRAMES[number].items() if key != "black"}
        lines.append({"frame": number, **figures, "transfer": "pq", "bt2163": True, **times,
                      "duration": PERIOD_NS, "utc": run_ns + number * PERIOD_NS})
    lines.append({"summary": {"frames": end - first}})
    Path(name).write_text("".join(json.dumps(line) + "\n" for line in lines))
    return name


@pytest.fixture
def files():
    """Ten seconds each, from ten seconds before midnight."""
    return [write_file(name, 500 * index, 500 * index + 500, index)
            for index, name in enumerate(["c.log", "a.log", "b.log"])]


def reported(*arguments):
    hdrbrightness("report", *arguments, "--csv", "a.csv", "--json", "a.json")
    table = rows("a.csv")
    return [int(row["frame"]) for row in table], [float(row["til"]) for row in table]


def frames_between(first, end):
    return list(range(first, end)), pytest.approx([frame["til"] for frame in FRAMES[first:end]])


def test_files_join_in_any_order_and_each_stands_alone(files):
    assert reported(*sorted(files)) == frames_between(0, 1500)
    assert load("a.json")["gaps"] == load("a.json")["warnings"] == []
    assert load("a.json")["jumps"][0]["utc"] == START_NS + 600 * PERIOD_NS
    assert reported(files[2]) == frames_between(1000, 1500)


def test_a_missing_file_and_restarts_are_gaps(files):
    quick = write_file("quick.log", 0, 50, 0, START_NS + 30_200_000_000)
    late = write_file("late.log", 0, 50, 0, START_NS + 3600 * 10 ** 9)
    Path("empty.log").touch()
    numbers, tils = reported(late, files[2], "empty.log", quick, files[0])
    assert numbers == [*range(500), *range(1000, 1600)]
    assert tils[500] == pytest.approx(FRAMES[1000]["til"])
    report = load("a.json")
    assert [gap["gap-duration"] for gap in report["gaps"]] == pytest.approx([10e9, 0.2e9, 3568.8e9])
    assert report["summary"]["duration"] == 1100 * PERIOD_NS
    assert "empty.log: the log is empty" in report["warnings"][0]["message"]


def test_a_clock_that_was_set_back_loses_no_file(files):
    early = write_file("early.log", 0, 50, 0, START_NS + 10 ** 9)
    assert len(reported(*files, early)[0]) == 1550
    assert "clock" in load("a.json")["warnings"][0]["message"]


def test_odd_files_do_not_block_the_channels(files):
    Path("zeros.log").write_bytes(bytes(4096))
    released = ROOT / "tests/fixtures/version-1.log"
    assert reported("zeros.log", released, *files) == frames_between(0, 1500)
    assert "zeros.log" in warnings_in("a.json") and str(released) in warnings_in("a.json")
    assert "gone.log" in refusal("report", *files, "gone.log")


def test_an_excerpt_that_ends_in_an_outage_shows_it(files):
    assert reported(files[0], files[2], "--to", "00:00:05") == frames_between(0, 500)
    assert [gap["gap-duration"] for gap in load("a.json")["gaps"]] == pytest.approx([10e9])
    reported(*files, "--to", "00:00:05")
    assert load("a.json")["gaps"] == []


def test_offsets_in_the_rotated_logs_of_a_source_that_is_not_live(files):
    for index, name in enumerate(files):
        header, *lines = log_lines(name)
        header["start"]["utc"] = START_NS + index * 10 ** 9  # ten times as fast as it plays
        lines = [{key: line[key] for key in line if key != "utc"} for line in lines]
        Path(name).write_text("".join(json.dumps(line) + "\n" for line in [header, *lines]))
    assert reported(*files, "--from", "5s", "--to", "15s") == frames_between(250, 750)


def test_what_does_not_belong_is_refused(files):
    shutil.copy(files[0], "again.log")
    assert "repeated" in refusal("report", *files, "again.log")
    other = write_file("other.log", 0, 5, 0, START_NS + 10 ** 12, "udp://239.0.0.2:5000")
    assert "other.log is from another source" in refusal("report", *files, other)


@pytest.mark.parametrize("window, first, end", [
    ("--from 00:00", 500, 1500), ("--from 23:59", 0, 1500), ("--to 0:00:05", 0, 750),
    ("--from 23:59:58 --to 00:00:03", 400, 650), ("--from 23:00 --to 00:00", 0, 500),
    ("--from 2026-03-02T00:00:12Z", 1100, 1500), ("--from 01:00:12+01:00", 1100, 1500),
    ("--from 2026-03-01T19:00:12-05:00", 1100, 1500), ("--to 2026-03-02", 0, 500),
    ("--from 12.5 --to +0:25", 625, 1250), ("--from 0m21s --to 1h", 1050, 1500)])
def test_from_and_to(files, window, first, end):
    assert reported(*files, *window.split()) == frames_between(first, end)
    assert load("a.json")["summary"]["frames"] == end - first


def test_a_jump_in_progress_at_the_start_of_an_excerpt_keeps_its_own_start(files):
    done = hdrbrightness("report", *files, "--from", "00:00:02.2", "--to", "00:00:05")
    assert "2026-03-02 00:00:02.000 UTC    +8.8 stops, brighter step" in done.stdout


def test_times_that_choose_nothing_or_mean_nothing(files):
    assert "no frame from 2026-03-02 12:00" in refusal("report", *files, "--from", "12:00")
    for text in ["noon", "20:60", "2026-02-30T10:00", "1h2", "10:00+1", "1e3"]:
        assert "not a time" in refusal("report", *files, "--from", text, status=2)
    offline = (ROOT / "tests/fixtures").glob("version-1-part-*.log")
    assert "live source" in refusal("report", *offline, "--from", "20:14")


def test_offsets_in_a_files_log(film):
    hdrbrightness("scan", film, "--log", "a.log")
    assert reported("a.log", "--from", "0:00:04", "--to", "5s")[0] == list(range(100, 125))
    assert load("a.json")["jumps"][0]["kind"] == "step" and load("a.json")["partial"]


def test_the_elements_own_files_across_a_restart():
    pipeline = ("videotestsrc is-live=true num-buffers=35 pattern=snow ! video/x-raw,width=16,"
                "height=16,framerate=25/1 ! hdrbrightness location=ch.log log-period=1 ! fakesink")
    play(pipeline.replace("num-buffers=35", "num-buffers=0"))  # a feed that never came
    posted = play(pipeline)["hdrbrightness"] + play(pipeline)["hdrbrightness"]
    logs = list(Path().glob("ch*.log"))
    assert len(logs) >= 4
    assert reported(*logs)[0] == list(range(70))
    assert [int(row["utc"]) for row in rows("a.csv")] == [frame["utc"] for frame in posted]


def test_a_live_log_leaves_the_shells_redirection_alone():
    Path("errors").write_text("earlier\n")
    run("sh", "-c", "gst-launch-1.0 videotestsrc is-live=true num-buffers=2 !"
        " hdrbrightness location=/dev/stderr ! fakesink 2>>errors")
    assert [path.name for path in Path().iterdir()] == ["errors"]
    assert Path("errors").read_text().startswith('earlier\n{"format"')
