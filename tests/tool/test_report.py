"""Reports on logs that are compressed, or that another release wrote."""

import gzip
import json
from pathlib import Path

from command import ROOT, hdrbrightness, load, log_lines, refusal, rows
from long_log import write_log


def test_a_gzipped_log_has_the_same_limits():
    write_log("a.log", range(10))
    text = Path("a.log").read_bytes()
    Path("a.log.gz").write_bytes(gzip.compress(text[:999]) + gzip.compress(text[999:]))
    assert hdrbrightness("report", "a.log.gz", "--csv", "-").stdout == hdrbrightness(
        "report", "a.log", "--csv", "-").stdout
    packed = gzip.compress(text)
    Path("short.gz").write_bytes(packed[:-30])
    assert "partial" in hdrbrightness("report", "short.gz").stderr
    Path("damaged.gz").write_bytes(packed[:-8] + bytes(4) + packed[-4:])
    assert "gzip data is damaged" in refusal("report", "damaged.gz")
    Path("huge.gz").write_bytes(gzip.compress(text + b"x" * 20_000_000))
    assert "longer than 1 MB" in refusal("report", "huge.gz")


def test_a_later_releases_fields_reach_the_outputs_as_text():
    later = {"note": '=HYPERLINK("x"),\nend', "flag": True, "count": 2 ** 40,
             "box": {"x": [1, 2.5]}}
    lines = [{**line, **later} if "frame" in line else line
             for line in log_lines(ROOT / "tests/fixtures/version-1.log")]
    Path("a.log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    hdrbrightness("report", "a.log", "--csv", "a.csv", "--json", "a.json")
    assert later.items() <= load("a.json")["jumps"][0].items()
    assert list(rows("a.csv")[0].items())[-4:] == [
        ("note", "'" + later["note"]), ("flag", "true"), ("count", str(2 ** 40)),
        ("box", '{"x":[1,2.5]}')]


def test_a_released_logs_url_loses_its_secrets():
    lines = log_lines(ROOT / "tests/fixtures/version-1.log")
    lines[0]["source"] = "srt://user@127.0.0.1:9000?passphrase=hush"
    Path("a.log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    done = hdrbrightness("report", "a.log", "--json", "json", "--html", "html", "--edl", "edl")
    written = [Path(name).read_text() for name in ["json", "html", "edl"]]
    for text in [done.stdout, done.stderr, *written]:
        assert "hush" not in text and "user@" not in text


def test_logs_of_two_programmes_are_referred_to_playlist(clip):
    hdrbrightness("scan", clip, "--log", "a.log")
    write_log("b.log", [1, 2])
    assert "use 'playlist'" in refusal("report", "a.log", "b.log")
