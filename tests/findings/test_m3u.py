"""In and out points and gains in an M3U file, and the file that --trimmed writes."""

import math
import shutil
from pathlib import Path

import pytest
from command import hdrbrightness, load, refusal, rows
from flat_video import SDR, flat_video
from schedules import logs_of, write_means

LIMIT = ["--limits", "jump=4"]


@pytest.mark.parametrize("item", ["a.mp4", "a.log"])
def test_in_and_out_points_and_a_gain(item):
    flat_video("a.mp4", range(300, 400))
    hdrbrightness("scan", "a.mp4", "--log", "a.log", "--csv", "whole.csv")
    Path("a.m3u").write_text(
        f"#EXTM3U\n#EXTINF:4,A\n#EXTVLCOPT:start-time=1.200\n#extvlcopt: stop-time = 2.5\n{item}\n"
        f"#HDRBRIGHTNESS:gain=-1.5\n#EXTVLCOPT:stop-time=0\nfile:{Path(item).resolve()}\n{item}\n")
    hdrbrightness("playlist", "a.m3u", "--csv", "a.csv", "--json", "a.json", "--strict")
    for field in ["mean-luminance", "max-rgb"]:
        whole = [float(row[field]) for row in rows("whole.csv")]
        assert [float(row[field]) for row in rows("a.csv")] == pytest.approx(
            whole[30:63] + [nits * 2 ** -1.5 for nits in whole] + whole)
    first, second, third = load("a.json")["items"]
    assert (first["summary"]["frames"], second["stream-time"]) == (33, 1.32e9)
    assert [each["gain-stops"] for each in (first, second, third)] == [0, -1.5, 0]
    assert second["summary"]["il"] == pytest.approx(third["summary"]["il"] - 1.5)


@pytest.mark.parametrize("lines, cause", [
    ("#EXTVLCOPT:start-time=1,5", "line 1: start-time takes seconds"),
    ("#EXTVLCOPT:stop-time=-1", "line 1: stop-time takes seconds"),
    ("#EXTVLCOPT:start-time=3\n#EXTVLCOPT:stop-time=2", "line 3: the item's stop-time of 2"),
    ("#EXTVLCOPT:start-time=9", "0.log: the item lasts 4 s"),
    ("#HDRBRIGHTNESS:gain=loud", "line 1: gain takes stops"),
    ("#HDRBRIGHTNESS:gain=11", "from -10 to 10"), ("#HDRBRIGHTNESS:gian=1", "only option")])
def test_a_wrong_option_is_refused(lines, cause):
    Path("a.m3u").write_text(f"{lines}\n{logs_of('4s@10')[0]}\n")
    assert cause in refusal("playlist", "a.m3u")


@pytest.mark.parametrize("line, warns", [
    ("#EXTVLCOPT:input-repeat=2", True), ("#EXTVLCOPT:rate=2", True), ("#EXTVLCOPT:no-video", True),
    ("#EXTVLCOPT:run-time=2", True), ("#KODIPROP:license_key=hush", True),
    ("#HDRBRIGTNESS:gain=1", True), ("#EXTVLCOPT:network-caching=1000", False),
    ("#EXTVLCOPT:no-audio", False), ("# Tonight: gain viewers", False)])
def test_an_option_that_is_not_followed_warns_if_it_changes_what_plays(line, warns):
    Path("a.m3u").write_text(f"#EXTM3U\n{line}\n{logs_of('1s@10')[0]}\n")
    printed = hdrbrightness("playlist", "a.m3u", "--strict", status=3 * warns).stderr
    assert ("Line 2: the option" in printed) == warns and "hush" not in printed


def test_an_escaped_null_does_not_cut_a_path_short():
    log, = logs_of("1s@10")
    Path("a.m3u").write_text(f"file:{Path(log).resolve()}%00.bak\n")
    assert f"{log}%00.bak" in refusal("playlist", "a.m3u")


def test_an_option_without_an_item_warns():
    Path("a.m3u").write_text(f"{logs_of('1s@10')[0]}\n#HDRBRIGHTNESS:gain=1\n")
    assert "no item follows" in hdrbrightness("playlist", "a.m3u").stderr


def test_a_limit_that_a_gain_puts_out_of_reach_is_refused():
    write_means("a.log", [10] * 3, fields=lambda frame: {"mean-pq": 0.3, "p50": 10.0})
    Path("a.m3u").write_text("#HDRBRIGHTNESS:gain=1\na.log\n")
    hdrbrightness("playlist", "a.m3u", "--limits", "p50=19", status=3)
    assert "mean-pq cannot be worked out" in refusal("playlist", "a.m3u", "--limits", "mean-pq=1")


def test_trims_are_made_in_order_and_keep_the_rest_of_the_file():
    # Lowering the advert by 2.1 stops leaves the last item within the limit, so it needs no trim.
    logs_of("4s@2 | 9s@300 | 4s@4")
    text = ("#EXTM3U\n#EXTINF:4,Night\n0.log\n#HDRBRIGHTNESS:gain=-1\n#EXTVLCOPT:stop-time=8\n"
            "1.log\n2.log\n# The end\n")
    Path("a.m3u").write_text(text)
    done = hdrbrightness("playlist", "a.m3u", *LIMIT, "--trimmed", "b.m3u", "--json", "a.json",
                         status=3)
    assert [each["flagged"] for each in load("a.json")["junctions"]] == [True, True]
    assert Path("b.m3u").read_text().splitlines() == [
        "#EXTM3U", "# Trimmed by hdrbrightness playlist", "#EXTINF:4,Night", "0.log",
        "#EXTVLCOPT:stop-time=8", "#HDRBRIGHTNESS:gain=-3.1", "1.log", "2.log", "# The end"]
    assert "item 2, 1.log: gain -3.1 stops" in done.stdout
    hdrbrightness("playlist", "b.m3u", *LIMIT, "--trimmed", "c.m3u", "--strict")
    assert Path("c.m3u").read_text() == Path("b.m3u").read_text()

    # It replaces what it wrote, but not its input, nor another running order.
    hdrbrightness("playlist", "a.m3u", "--trimmed", "c.m3u")
    assert "is the input" in refusal("playlist", "b.m3u", "--trimmed", "b.m3u", "--force", status=2)
    assert "--force" in refusal("playlist", "--trimmed", "a.m3u", "b.m3u", status=2)
    assert Path("a.m3u").read_text() == text


def test_the_trimmed_file_names_the_options_that_its_gains_need():
    flat_video("night.mp4", [250] * 10)
    flat_video("advert.mp4", [900] * 10, tags=SDR)
    options = ["--sdr-white", "203", *LIMIT]
    hdrbrightness("playlist", "night.mp4", "advert.mp4", *options, "--trimmed", "a.m3u", status=3)
    assert "found with --sdr-white=203," in hdrbrightness("playlist", "a.m3u", *LIMIT).stderr
    hdrbrightness("playlist", "a.m3u", "--sdr-white=203.0", *LIMIT, "--strict",
                  "--trimmed", "b.m3u")
    assert Path("b.m3u").read_text() == Path("a.m3u").read_text()


def test_the_trimmed_file_finds_its_items_from_any_folder():
    Path("in").mkdir()
    Path("out/day").mkdir(parents=True)
    names = ["#1.log", " a\nb%20.log", "in/é.log"]
    for log, name in zip(logs_of("1s@2 | 1s@3 | 1s@4"), names):
        shutil.move(log, name)
    Path("in/a.m3u").write_text("é.log\n../#1.log\n")
    for items, path, levels in [(names, "a.m3u", [2, 3, 4]), (names, "out/day/a.m3u", [2, 3, 4]),
                                (["in/a.m3u"], "out/a.m3u", [4, 2])]:
        hdrbrightness("playlist", *items, "--trimmed", path)
        hdrbrightness("playlist", path, "--json", "a.json")
        assert [item["summary"]["il"] for item in load("a.json")["items"]] == pytest.approx(
            list(map(math.log2, levels)), abs=0.02)
    assert "only files" in refusal("playlist", "http://127.0.0.1:9/a.mp4", "--trimmed", "b.m3u",
                                   status=2)


def test_it_says_which_other_limits_a_trim_breaches_or_puts_out_of_reach():
    write_means("day.log", [100] * 100, fields=lambda frame: {"mean-pq": 0.5})
    write_means("night.log", [2] * 100, fields=lambda frame: {"max-rgb": 1000.0, "mean-pq": 0.2})
    said = hdrbrightness("playlist", "day.log", "night.log", "--trimmed", "a.m3u", "--limits",
                         "jump=4,max-rgb=1100,mean-pq=1", status=3).stderr
    assert f"1 breach of your limits. The worst is at 0:00:04.000: max-rgb {1000 * 2 ** 1.7:.0f}" \
        in said
    assert "mean-pq cannot be worked out" in said
