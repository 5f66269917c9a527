"""The junctions of a running order."""

import math
import re
import shutil
from pathlib import Path

import model
import pytest
from command import hdrbrightness, load, log_lines, refusal, rows
from flat_video import HLG, LOSSLESS_HEVC, SDR, flat_video
from long_log import write_log
from pipelines import play


@pytest.fixture(scope="module")
def items(tmp_path_factory):
    folder = tmp_path_factory.mktemp("items")
    return [flat_video(folder / "night é.mp4", [200] * 30),
            flat_video(folder / "advert.mkv", [64] * 5 + [800] * 40, tags=HLG, rate=50),
            flat_video(folder / "news.mp4", [300] * 20, tags=SDR, rate="30000/1001")]


def test_it_equals_the_meter_through_concat_from_videos_and_from_logs(items):
    order = [*items, items[1]]
    posted = play("concat name=list ! hdrbrightness ! fakesink" + "".join(
        f' hdrvideosrc location="{item}" ! list.' for item in order))
    hdrbrightness("scan", *items, "--log", "{}.log")
    for names in [order, [f"{item.stem}.log" for item in order]]:
        hdrbrightness("playlist", *names, "--csv", "a.csv", "--json", "a.json")
        for field in ["il", "til", "ilr"]:
            assert [float(row[field]) for row in rows("a.csv")] == pytest.approx(
                [frame[field] for frame in posted["hdrbrightness"]], abs=1e-6)
        assert [(item["source"], item["frame"]) for item in load("a.json")["items"]] == list(
            zip(map(str, names), [0, 30, 75, 95]))


def test_a_junctions_figures():
    # Black is set aside, and the brightest frames come just after the first five seconds.
    levels = {"night": [0.0] * 100, "advert": [-7.0] * 10 + [8.0] * 240 + [13.0] * 5,
              "similar": [8.5] * 50, "black": [-7.0] * 5}
    for name, values in levels.items():
        write_log(f"{name}.log", values)
    logs = [f"{name}.log" for name in levels]
    done = hdrbrightness("playlist", *logs, "--json", "a.json")
    frames = model.frames_of([2 ** il for values in levels.values() for il in values], 50)
    hard, easy, black = load("a.json")["junctions"]
    peak = frames[110]["il"] - frames[110]["til"]
    assert hard == pytest.approx({
        "from": 0, "to": 1, "frame": 100, "stream-time": 2e9, "til-before": 0, "peak-stops": peak,
        "peak-ilr": frames[110]["ilr"], "peak-time": 2.2e9,
        "excess-stops": peak - math.log2(3) / 0.57, "flagged": True,
        "trim-stops": hard["trim-stops"]})
    assert -10 < hard["trim-stops"] < math.log2(3) / 0.57 - peak
    assert (easy["til-before"], easy["excess-stops"]) == pytest.approx((frames[354]["til"], 0))
    assert "peak-stops" not in black and black["excess-stops"] == 0
    assert f"{peak:+.1f}" in done.stdout and "night.log → advert.log" in done.stdout
    hdrbrightness("playlist", *logs, "--limits", "jump=4", status=3)
    hdrbrightness("playlist", *logs, "--limits", "jump=9")
    assert "night.log: the log has no p50" in refusal("playlist", *logs, "--limits", "p50=9")


def test_an_m3u_as_players_and_windows_write_it(items):
    Path("day/clips").mkdir(parents=True)
    shutil.copy(items[0], "day/clips")
    Path("day/list.M3U").write_bytes(
        f"\ufeff#EXTM3U\r\n#EXTINF:1,Night\r\nclips\\night é.mp4 \r\n\r\n{items[0].as_uri()}\r\n"
        f"{items[1]}".encode())
    hdrbrightness("playlist", "day/list.M3U", "--json", "a.json")
    assert [item["source"] for item in load("a.json")["items"]] == [
        "day/clips/night é.mp4", str(items[0]), str(items[1])]
    assert "overwrite" in refusal("playlist", "day/list.M3U", "--json", "day/list.M3U", status=2)


def test_a_missing_or_unfinished_item_is_named(items):
    assert "gone.log" in refusal("playlist", items[0], "gone.log", "--json", "a.json")
    write_log("short.log", [1, 2, 3])
    Path("short.log").write_text("".join(Path("short.log").read_text().splitlines(True)[:-1]))
    assert "short.log: the item is unfinished" in refusal(
        "playlist", items[0], "short.log", "--json", "a.json")
    assert not Path("a.json").exists()
    Path("a.m3u").write_text("short.log\ngone.mp4\n")
    assert "a.m3u: line 2: the item gone.mp4 does not exist" in refusal("playlist", "a.m3u")
    Path("a.m3u").write_text("http://127.0.0.1:9/a.mp4?key=hush\n")
    line = refusal("playlist", "a.m3u")
    assert "only files" in line and "hush" not in line


def test_an_option_that_cannot_change_a_log_warns_if_it_differs(items):
    hdrbrightness("scan", items[2], "--log", "a.log")
    for option, value, logged in [("--sdr-white", "203", "100"), ("--transfer", "pq", "bt1886"),
                                  ("--crop-top", "2", "0")]:
        assert f"a.log: {option} {value} cannot change a log, and this one was measured with " \
            f"{logged}." in hdrbrightness("playlist", "a.log", items[2], option, value).stderr
    hdrbrightness("playlist", "a.log", "--sdr-white", "100", "--transfer", "bt1886", "--row-step",
                  "1", "--fall-tau", "900", "--n-threads", "1", "--strict")


@pytest.mark.parametrize("path", ["a.csv", "-"])
def test_the_csv_has_the_fields_of_every_item(items, path):
    flat_video("timed.mp4", [210] * 2, *LOSSLESS_HEVC, "-timecode", "10:00:00:00")
    done = hdrbrightness("playlist", items[0], "timed.mp4", items[0], "--csv", path, "--strict")
    if path == "-":
        Path("a.csv").write_text(done.stdout)
    assert [row["timecode"] for row in rows("a.csv")] == [
        *[""] * 30, "10:00:00:00", "10:00:00:01", *[""] * 30]


def test_a_log_made_through_concat_has_the_times_that_report_gives():
    videos = [flat_video(f"{code}.mp4", [code] * 50) for code in (230, 560, 300)]
    play("concat name=list ! hdrbrightness location=a.log limits=max-rgb=100 ! fakesink" + "".join(
        f" hdrvideosrc location={video} ! list." for video in videos))
    printed = hdrbrightness("report", "a.log", "--json", "a.json").stdout
    report, lines = load("a.json"), log_lines("a.log")
    assert report["summary"] == lines[-1]["summary"] and report["summary"]["il-max-time"] == 2e9
    assert report["jumps"] == [line["jump-end"] for line in lines if "jump-end" in line]
    assert [(jump["programme-time"], jump["peak-time"]) for jump in report["jumps"]] == [
        (2e9, 2e9), (4e9, 4e9)]
    assert report["breaches"][0]["worst-time"] == 2e9
    assert re.search(r"Brightest frame .* at 0:00:02\.000", printed)
    hdrbrightness("report", "a.log", "--from", "3", "--to", "5", "--csv", "a.csv")
    assert [int(row["frame"]) for row in rows("a.csv")] == list(range(75, 125))
