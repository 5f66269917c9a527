"""hdrbrightness-farm gives what scan gives. test_cluster.py has it on a cluster that fails."""

import contextlib
import functools
import http.server
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from command import BUILD, ROOT, hdrbrightness, load, log_lines, rows, run
from dask_cluster import address_of, dask
from local_server import serving
from media import FASTSTART, X264, X265, make_video

sys.path.insert(0, str(ROOT / "farm"))
from hdrbrightness_farm.console import without_secrets  # noqa: E402
from hdrbrightness_farm.content import content_identity  # noqa: E402

FARM = BUILD / "farm/hdrbrightness-farm"


def farm(*arguments, **options):
    return run(FARM, "--jobs", "2", "--parts", "2", *arguments, **options)


def scans_in(done):
    return len(re.findall(r"is done \(", done.stderr))


def outputs(prefix, *kinds):
    return [f"--{kind}={prefix}.{kind}" for kind in kinds]


def assert_same(first, second, *kinds):
    for kind in kinds:
        assert Path(f"{first}.{kind}").read_text() == Path(f"{second}.{kind}").read_text(), kind


class RangeHandler(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if not path.exists():
            return self.send_error(404)
        data = path.read_bytes()
        start = int(re.search(r"\d+", self.headers["Range"] or "0")[0])
        self.send_response(206)
        self.send_header("Content-Range", f"bytes {start}-{len(data) - 1}/{len(data)}")
        self.send_header("Content-Length", str(len(data) - start))
        if not path.name.startswith("undated"):
            self.send_header("Last-Modified", "Mon, 21 Dec 2026 00:00:00 GMT")
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(data[start:])

    def log_message(self, *_):
        pass


@pytest.fixture
def host(tmp_path):
    with serving(functools.partial(RangeHandler, directory=tmp_path)) as server:
        yield server.host


def test_every_output_and_the_status_are_those_of_scan(film):
    kinds = ["csv", "json", "edl", "shots", "st2094-40"]
    options = [film, "--limits", "jump=4,max-rgb-p9999=100", "--ILR-high", "0.9", "--crop-top", "8"]
    scan = hdrbrightness("scan", *options, *outputs("scan", "html", *kinds), status=3)
    done = farm(*options, *outputs("farm", "html", *kinds), status=3)
    assert done.stdout == scan.stdout
    assert scans_in(done) == 2
    assert_same("scan", "farm", *kinds)
    pictures = [Path(f"{name}.html").read_text().count("image/jpeg") for name in ("scan", "farm")]
    assert pictures[0] == pictures[1]


def test_a_second_run_scans_only_what_is_missing_or_different(film):
    shutil.copy(film, "a.mp4")
    assert scans_in(farm("a.mp4", "--limits", "jump=4", status=3)) == 2
    assert {"a.mp4.csv", "a.mp4.json", "a.mp4.html"} < set(os.listdir())

    assert scans_in(farm("a.mp4", "--ilr-high", "0.99")) == 0
    hdrbrightness("scan", "a.mp4", "--ilr-high", "0.99", "--json", "scan.json")
    assert_same("scan", "a.mp4", "json")

    [log] = Path("hdrbrightness-parts").glob("*/2-of-2.log")
    os.truncate(log, log.stat().st_size // 2)
    assert scans_in(farm("a.mp4")) == 1
    assert scans_in(farm("a.mp4", "--transfer", "hlg")) == 2

    make_video("a.mp4", *X264, frames=50)
    assert scans_in(farm("a.mp4")) == 2
    assert len(rows("a.mp4.csv")) == 50


def test_content_is_known_to_have_changed_despite_its_size_and_date():
    for text, changed in [("a.mov", "a.mov"), ("f_%03d.dpx", "f_002.dpx")]:
        for name in ["a.mov", "f_001.dpx", "f_002.dpx"]:
            Path(name).write_text("before")
        before = content_identity(text)
        assert before is not None and content_identity(text) == before
        first = os.stat(changed)
        while os.stat(changed).st_ctime_ns == first.st_ctime_ns:  # the clock has coarse ticks
            Path(changed).write_text("after!")
            os.utime(changed, ns=(first.st_atime_ns, first.st_mtime_ns))
        assert content_identity(text) != before


def test_content_that_may_change_unseen_has_no_identity(host):
    Path("a.m3u8").write_text("#EXTM3U\n")
    Path("undated.mp4").write_text("video")
    for text in ["a.m3u8", f"http://{host}/a.m3u8", f"http://{host}/undated.mp4", "missing.mp4"]:
        assert content_identity(text) is None


def test_a_url_resumes_under_a_new_signature_and_keeps_its_secrets(film, host):
    shutil.copy(film, "a.mp4")
    first = farm(f"http://user:SECRET@{host}/a.mp4?signature=SECRET1", "--out", "out")
    second = farm(f"http://{host}/a.mp4?signature=SECRET2", "--out", "out")
    assert (scans_in(first), scans_in(second)) == (2, 0)
    assert len(rows("out/a.mp4.csv")) == 250

    make_video("a.mp4", *X264, frames=50)
    third = farm(f"http://{host}/a.mp4?signature=SECRET2", f"http://{host}/b.mp4?SECRET",
                 "--out", "out", status=1)
    assert len(rows("out/a.mp4.csv")) == 50
    assert f"failed     http://{host}/b.mp4\n" in third.stdout
    written = [f"{path} {path.is_file() and path.read_text()}" for path in Path("out").rglob("*")]
    printed = [done.stdout + done.stderr for done in (first, second, third)]
    assert "SECRET" not in "".join(written + printed)


@pytest.mark.parametrize("url, name", [
    ("https://u:p@host:8443/a.mp4?q=1#f", "https://host:8443/a.mp4"),
    ("https://u:p/?#x@host/a.mp4", "https://host/a.mp4"),
    ("http://[::1]/a@b.mp4?u=a@b", "http://[::1]/a@b.mp4"),
    ("what?.mp4", "what?.mp4")])
def test_names_have_no_secrets(url, name):
    assert without_secrets(url) == name


def test_each_file_has_its_warnings_and_its_result(film):
    make_video("untagged.mp4", *X264, frames=50, tagged=False)
    make_video("bare.h265", *X265, frames=50)
    whole = make_video(Path("whole.mp4"), *X264, *FASTSTART).read_bytes()
    Path("cut.mp4").write_bytes(whole[:len(whole) * 3 // 4])
    names = ["untagged.mp4", "bare.h265", "cut.mp4"]
    scan = hdrbrightness("scan", *names, "--csv", "scan-{}.csv", status=1)
    done = farm(*names, "--csv", "farm-{}.csv", "--strict", status=1)
    assert "untagged.mp4: warning" in scan.stderr
    assert all(done.stderr.count(line) == 1 for line in scan.stderr.splitlines())
    assert done.stdout.endswith(
        "flagged    untagged.mp4\ndone       bare.h265\nfailed     cut.mp4\n")
    for name in ["untagged", "bare", "cut"]:
        assert_same(f"scan-{name}", f"farm-{name}", "csv")

    quiet = farm(*names[:2], "--quiet", "--strict", status=3)
    assert quiet.stdout == ""
    warnings = [line for line in scan.stderr.splitlines() if "untagged.mp4: warning" in line]
    assert quiet.stderr.splitlines() == warnings != []


def results_in(done):
    table = done.stdout.split("Result     File\n")[1]
    return dict(line.split()[::-1] for line in table.splitlines())


def test_a_limit_that_could_not_be_checked_is_not_done():
    make_video("silent.mp4", *X264, frames=10)
    for name, max_cll in [("true.mp4", 1000), ("false.mp4", 1)]:
        make_video(name, *X265[:-1], f"{X265[-1]}:max-cll={max_cll},1", frames=10)
    done = farm("silent.mp4", "true.mp4", "false.mp4", "--limits", "max-rgb=declared", status=3)
    assert results_in(done) == {
        "silent.mp4": "unchecked", "true.mp4": "done", "false.mp4": "flagged"}
    # No jump is as small as this limit, so smaller changes go unchecked.
    assert results_in(farm("silent.mp4", "true.mp4", "--limits", "jump=0.1")) == {
        "silent.mp4": "unchecked", "true.mp4": "unchecked"}


def test_a_folder_stands_for_its_videos():
    Path("in/more").mkdir(parents=True)
    for name in ["in/b.MKV", "in/a.mp4", "in/more/c.mp4"]:
        make_video(name, *X264, frames=10)
    for name in ["notes.txt", "._a.mp4", "a.mp4.csv"]:
        Path("in", name).write_text("text")
    done = farm("in", "--out", "out")
    assert list(results_in(done).items()) == [("in/a.mp4", "done"), ("in/b.MKV", "done")]
    assert "in: left out, as folders or for their extensions: more, notes.txt\n" in done.stderr
    assert len(rows("out/b.MKV.csv")) == 10
    assert "no file here has a video's extension" in farm("out", status=1).stderr


def test_the_commands_wording_decides_nothing():
    """A file's name is in the messages about it."""
    make_video("scan it whole.mp4", *X264, frames=50)
    done = farm("scan it whole.mp4", "--json", "scan it whole/a.json", status=1)
    assert scans_in(done) == 2 and "scan it whole/a.json" in done.stderr


def test_parts_that_do_not_join_are_scanned_whole():
    make_video("a.mp4", *X264, frames=50)
    farm("a.mp4")
    [log] = Path("hdrbrightness-parts").glob("*/1-of-2.log")
    lines = log.read_text().splitlines(keepends=True)
    del lines[max(index for index, line in enumerate(lines) if line.startswith('{"frame"'))]
    log.write_text("".join(lines))
    assert "its parts do not join, so it is scanned whole" in farm("a.mp4").stderr
    assert len(rows("a.mp4.csv")) == 50


def test_a_worker_with_another_dask_is_named():
    make_video("a.mp4", *X264, frames=10)
    Path("older.py").write_text("import distributed\ndistributed.__version__ = '2021.1.0'\n")
    with dask("scheduler", "--port", "0") as scheduler, dask(
            "worker", "--no-nanny", "--preload", "older.py", "--local-directory", os.getcwd()):
        done = run(FARM, "a.mp4", "--parts", "1", "--quiet", "--scheduler", address_of(scheduler))
    [line] = [line for line in done.stderr.splitlines() if "waiting for a worker" not in line]
    assert re.search(r"this machine has Dask 20.*, but the worker tcp:\S+ has Dask 2021.1.0", line)


def test_a_log_and_a_preview_come_from_a_whole_scan():
    make_video("a.mp4", *X264, frames=25)
    hdrbrightness("scan", "a.mp4", "--limits", "il=20", "--log", "scan.log")
    done = farm("a.mp4", "--limits", "il=20", "--log", "farm.log", "--preview", "meters.mp4")
    assert scans_in(done) == 1
    assert log_lines("farm.log") == log_lines("scan.log")
    hdrbrightness("scan", "meters.mp4", "--json", "meters.json")
    assert load("meters.json")["summary"]["frames"] == 25


@pytest.mark.parametrize("arguments, cause", [
    (["--transfer", "none"], "--transfer"),
    (["--part", "1/2"], "unknown option --part"),
    (["--parts", "0"], "whole number"),
    (["--json", "other.mp4"], "give --force"),
    (["--json", "a.mp4", "--force"], "is the input"),
    (["other.mp4", "--json", "a.json"], "two outputs"),
    (["srt://127.0.0.1:9?passphrase=SECRET"], "127.0.0.1:9 is a live feed"),
    (["-"], "pipe")])
def test_wrong_usage_is_refused_before_any_work(film, arguments, cause):
    shutil.copy(film, "a.mp4")
    shutil.copy(film, "other.mp4")
    [line] = farm("a.mp4", *arguments, status=2).stderr.splitlines()
    assert cause in line
    assert sorted(os.listdir()) == ["a.mp4", "other.mp4"]
    assert Path("a.mp4").read_bytes() == Path("other.mp4").read_bytes() == film.read_bytes()


def test_a_second_limit_adds_to_the_first_unless_it_is_none(film):
    farm(film, "--parts", "1", "--limits", "il=1", "--limits", "jump=20", status=3)
    farm(film, "--parts", "1", "--limits", "il=1", "--limits", "none", "--limits", "jump=20")


def test_without_dask_it_says_what_to_install(film):
    # -S leaves the system's Python packages out.
    [line] = run(sys.executable, "-S", FARM, film, status=1).stderr.splitlines()
    assert "python3-distributed" in line


def test_a_stopped_run_keeps_its_parts(film):
    arguments = [FARM, film, "--jobs", "1", "--parts", "6"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        assert "is done" in process.stderr.readline()
        process.terminate()
        assert process.wait(60) == 128 + signal.SIGTERM
    assert scans_in(run(*arguments)) < 6
    assert len(rows("film.mp4.csv")) == 250


def test_the_manual_and_the_man_page_have_every_option(film):
    own = run(FARM, "--help").stdout.split("options of scan")[0]
    names = set(re.findall(r"^  (--\w+) [A-Z]", own, re.M))
    assert "--scheduler" in names
    page = (ROOT / "docs/farm.md").read_text()
    man_page = (ROOT / "farm/hdrbrightness-farm.1").read_text().replace("\\-", "-")
    assert [name for name in names if f"`{name} " not in page or name not in man_page] == []
    shutil.copy(film, "film.mp4")
    first_command = re.search(r"```console\n\$ hdrbrightness-farm (.*)", page)[1]
    assert "film.mp4: part 1/4 is done" in run(FARM, *first_command.split()).stderr


def test_a_specification_gives_scans_checks_and_is_read_again_when_it_changes():
    make_video("a.mp4", *X264, frames=50)
    make_video("b.mp4", *X264, frames=50, tagged=False)
    Path("our.toml").write_text('[signal]\ntransfer = "pq"\n[limits]\nmax-rgb-p9999 = 100\n')
    hdrbrightness("scan", "a.mp4", "--spec", "our.toml", "--json", "scan.json")
    done = farm("a.mp4", "b.mp4", "--spec", "our.toml", status=3)
    assert load("a.mp4.json")["checks"] == load("scan.json")["checks"] != []
    assert re.search(r"\ndone +a.mp4\nflagged +b.mp4: fails .*tags", done.stdout)

    Path("our.toml").write_text('[signal]\ntransfer = "pq"\n[limits]\np90 = 0.01\n')
    done = farm("a.mp4", "b.mp4", "--spec", "our.toml", status=3)
    assert "flagged    a.mp4: fails p90\n" in done.stdout
