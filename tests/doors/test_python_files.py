"""hdrbrightness.measure and read_log, the types, and the manual."""

import html
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from built_module import import_or_skip
from command import BUILD, ROOT, load, log_lines, rows, run
from command import hdrbrightness as command
from media import FASTSTART, X264, ffmpeg, make_video

hdrbrightness = import_or_skip()
pytestmark = pytest.mark.filterwarnings("error::hdrbrightness.MeterWarning")


def assert_frames_are(result, csv):
    expected = rows(csv)
    assert len(expected) > 0
    for name in expected[0]:
        column = result.frames[name]
        parse = {"f": float, "i": int, "b": "true".__eq__, "U": str}[column.dtype.kind]
        assert list(column) == [parse(row[name]) for row in expected], name


def test_measure_gives_what_scan_gives(film):
    result = hdrbrightness.measure(film, limits="jump=4", metrics="scaled+distribution")
    command("scan", film, "--limits", "jump=4", "--metrics", "scaled+distribution",
            "--json", "a.json", "--csv", "a.csv", status=3)
    assert result.report == load("a.json")
    assert_frames_are(result, "a.csv")
    assert [jump["frame"] for jump in result.jumps] == [100, 175]
    assert len(result.breaches) == 2 and len(result.shots) == 3
    assert (result.partial, result.warnings, result.summary["frames"]) == (False, [], 250)
    assert {len(column) for column in result.frames.values()} == {250}
    assert repr(result).endswith("film.mp4': 250 frames, 2 jumps, 2 breaches, 0 warnings>")


def test_pandas_takes_the_frames(film):
    table = pytest.importorskip("pandas").DataFrame(hdrbrightness.measure(film).frames)
    assert list(table.query("il > 5").frame) == list(range(100, 175))


def test_read_log_joins_parts_and_assesses_them_anew(film):
    for part in "12":
        command("scan", film, "--part", f"{part}/2", "--log", f"{part}.log")
    result = hdrbrightness.read_log("2.log", Path("1.log"), limits="il=5", ilr_high=0.9)
    command("report", "1.log", "2.log", "--limits", "il=5", "--ilr-high", "0.9", "--json", "a.json",
            "--csv", "a.csv", status=3)
    assert result.report == load("a.json") and result.breaches[0]["frame"] == 100
    assert_frames_are(result, "a.csv")


def test_times_of_day_keep_every_digit():
    logs = sorted((ROOT / "tests/fixtures").glob("0.2.0-channel-*.log"))
    stored = [line["utc"] for log in logs for line in log_lines(log) if "frame" in line]
    assert hdrbrightness.read_log(*logs).frames["utc"].tolist() == stored and len(stored) == 12


def test_a_field_that_only_some_frames_have():
    lines = (ROOT / "tests/fixtures/0.2.0-scan.log").read_text().splitlines(keepends=True)
    first = next(index for index, line in enumerate(lines) if line.startswith('{"frame"'))
    lines[first + 1] = lines[first + 1].replace("}", ',"later":0.5,"count":7,"word":"é"}')
    Path("a.log").write_text("".join(lines))
    frames = hdrbrightness.read_log("a.log").frames
    np.testing.assert_equal([list(frames[name][:3]) for name in ["later", "count", "word"]],
                            [[np.nan, 0.5, np.nan], [-1, 7, -1], ["", "é", ""]])
    assert {len(column) for column in frames.values()} == {10}


def test_a_truncated_video_is_partial_and_warns():
    whole = make_video(Path("whole.mp4"), *X264, *FASTSTART, frames=100).read_bytes()
    Path("cut.mp4").write_bytes(whole[:len(whole) * 3 // 4])
    with pytest.warns(hdrbrightness.MeterWarning) as caught:
        result = hdrbrightness.measure("cut.mp4")
    assert result.partial and 0 < len(result.frames["il"]) < 100
    assert [str(warning.message) for warning in caught] == [
        f"cut.mp4: {warning['message']}" for warning in result.warnings]
    assert {warning.filename for warning in caught} == {__file__}


def test_a_name_that_is_not_utf8_and_a_chosen_stream(film):
    name = os.fsdecode(b"\xff.mkv")
    ffmpeg("-i", film, "-i", make_video("b.mp4", *X264, frames=5), "-map", "0:v", "-map", "1:v",
           "-c", "copy", name)
    assert hdrbrightness.measure(name, stream=1).summary["frames"] == 5


def test_what_cannot_be_read_raises_and_prints_nothing(film, capfd):
    Path("text.mp4").write_text("not a video")
    for function, argument, settings, error, cause in [
            (hdrbrightness.measure, "missing.mp4", {}, OSError, "missing.mp4"),
            (hdrbrightness.measure, b"\xff.mp4", {}, OSError, ".mp4"),
            (hdrbrightness.measure, "text.mp4", {}, OSError, "text.mp4"),
            (hdrbrightness.measure, f"{film}\0", {}, ValueError, "null"),
            (hdrbrightness.measure, 3, {}, TypeError, "int"),
            (hdrbrightness.measure, film, {"stream": -2}, ValueError, "stream"),
            (hdrbrightness.measure, film, {"limits": "il"}, ValueError, "il"),
            (hdrbrightness.measure, film, {"metrics": "st2094-40", "row_step": 2}, ValueError,
             "row-step"),
            (hdrbrightness.read_log, "text.mp4", {}, OSError, "text.mp4"),
            (hdrbrightness.read_log, "a.log", {"transfer": "pq"}, TypeError, "needs the video")]:
        with pytest.raises(error, match=cause):
            function(argument, **settings)
    assert capfd.readouterr() == ("", "")


def test_a_log_never_replaces_the_video(film):
    shutil.copy(film, "a.mp4")
    with pytest.raises(ValueError, match="a.mp4"):
        hdrbrightness.measure("a.mp4", location="./a.mp4")
    assert Path("a.mp4").read_bytes() == film.read_bytes()
    hdrbrightness.measure("a.mp4", location="a.log")
    assert hdrbrightness.read_log("a.log").summary["frames"] == 250


def test_a_notebook_gets_the_page_in_a_frame_of_its_own(film):
    name = '"><script>alert(1)<.mp4'
    shutil.copy(film, name)
    result = hdrbrightness.measure(name)
    page = re.fullmatch(r'<iframe sandbox="allow-scripts" [^<>]*srcdoc="([^"<>]*)"></iframe>',
                        result._repr_html_())[1]
    assert html.unescape(page) == result.html
    assert "<canvas" in result.html and name not in result.html


def test_another_thread_can_supply_what_it_measures():
    """It would wait for ever if it kept the GIL."""
    data = make_video(Path("a.ts"), *X264, frames=50).read_bytes()
    os.mkfifo("pipe")
    writer = threading.Thread(target=Path("pipe").write_bytes, args=[data])
    writer.start()
    assert hdrbrightness.measure("pipe").summary["frames"] == 50
    writer.join()


@pytest.mark.parametrize("function", ["measure", "read_log"])
def test_ctrl_c_interrupts(function):
    os.mkfifo("pipe")
    script = ("import hdrbrightness, signal; signal.signal(2, signal.default_int_handler);"
              f"hdrbrightness.{function}('pipe')")
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True
                          ) as python, open("pipe", "wb"):
        python.send_signal(signal.SIGINT)
        assert python.communicate(timeout=60)[1].endswith("KeyboardInterrupt\n")


def test_the_module_exports_one_symbol_and_needs_no_gstreamer():
    [module] = (BUILD / "python/hdrbrightness").glob("_engine*.so")
    assert run("nm", "-D", "--defined-only", "--format=just-symbols", module).stdout.split() == [
        "PyInit__engine"]
    needed = run("readelf", "-d", module).stdout
    assert "libavformat" in needed and not re.search("libgst|libglib", needed)


@pytest.mark.parametrize("modules", ["hdrbrightness, pipelines", "pipelines, hdrbrightness"])
def test_errors_are_reported_with_gstreamer_imported_before_or_after(modules):
    done = run(sys.executable, "-c", f"""import {modules}
try:
    hdrbrightness.Meter(transfer="red")
except ValueError:
    with pipelines.playing("hdrvideosrc location=missing.mp4 ! fakesink") as pipeline:
        message = pipeline.get_bus().timed_pop_filtered(60 * 10**9, pipelines.Gst.MessageType.ERROR)
        print(message.parse_error())""", cwd=ROOT / "tests/support")
    assert "missing.mp4" in done.stdout


def test_the_stub_and_the_docstrings_cover_every_name():
    def public(thing):
        return {name for name in vars(thing) if not name.startswith("_")}

    engine = hdrbrightness._engine
    stub = (ROOT / "python/hdrbrightness/_engine.pyi").read_text()
    assert set(re.findall(r"^(?:    )?(?:def |class )?(\w+)(?:\(|: \w+$|:$)", stub, re.M)) == (
        public(engine) | public(engine.Tags) | public(engine.Meter))
    documented = [*(getattr(hdrbrightness, name) for name in hdrbrightness.__all__),
                  *(getattr(hdrbrightness.Meter, name) for name in public(hdrbrightness.Meter))]
    assert len(documented) > 10 and [thing for thing in documented if not thing.__doc__] == []


def test_the_manuals_programs(film):
    for module in ["av", "pandas"]:
        pytest.importorskip(module)
    shutil.copy(film, "film.mp4")
    blocks = re.findall("```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    done = run(sys.executable, "-W", "error::UserWarning", "-c", "\n".join(blocks))
    assert "100 brighter" in done.stdout and "6.53\n" in done.stdout


def test_the_readmes_program(film):
    shutil.copy(film, "demo.mp4")
    program, = re.findall("```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
    command("scan", "demo.mp4", "--json", "a.json")
    assert float(run(sys.executable, "-c", program).stdout) == load("a.json")["summary"]["max-cll"]
