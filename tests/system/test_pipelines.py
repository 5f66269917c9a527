"""The meter where people really put it."""

import itertools
import os
import re
from pathlib import Path

import pytest
from command import hdrbrightness, load, log_lines, rows, run
from local_server import free_port
from media import X264, ffmpeg, make_video
from pipelines import Gst, fields_of, messages_until_eos, play, playing


def levels(messages, field="il"):
    return [frame[field] for frame in messages["hdrbrightness"]]


def jumps(messages):
    return [(jump["frame"], jump["direction"]) for jump in messages["hdrbrightness-jump"]]


def test_gst_launch_posts_a_real_clips_values(clips):
    output = run("gst-launch-1.0", "-m", "filesrc", f"location={clips}/pq_hevc_cup_cut.mp4", "!",
                 "decodebin", "!", "hdrbrightness", "!", "fakesink").stdout
    expected = rows(clips / "expected/pq_hevc_cup_cut.csv")
    for field, tolerance in [("il", 0.001), ("til", 0.005), ("ilr", 0.005)]:
        posted = re.findall(rf"hdrbrightness, .*? {field}=\(double\)([^,]+)", output)
        assert list(map(float, posted)) == pytest.approx(
            [float(row[field]) for row in expected], abs=tolerance)


def test_python_reads_the_meta_after_conversion_and_scaling(film):
    with playing(f"filesrc location={film} ! decodebin ! hdrbrightness ! videoconvert ! videoscale"
                 " ! video/x-raw,format=RGB,width=32,height=18 ! appsink name=out sync=false"
                 ) as pipeline:
        samples = iter(lambda: pipeline.get_by_name("out").emit("pull-sample"), None)
        metas = [fields_of(sample.get_buffer().get_custom_meta("GstHdrBrightnessMeta")
                           .get_structure()) for sample in samples]
        posted = messages_until_eos(pipeline)
    assert [meta["frame"] for meta in metas] == list(range(250))
    assert [meta["il"] for meta in metas] == levels(posted)


def test_a_transcode_is_the_same_with_the_meter_in_line(film):
    def transcode(middle, output):
        return play(f"filesrc location={film} ! decodebin ! {middle} ! x265enc qp=12 log-level=none"
                    f" speed-preset=ultrafast ! h265parse ! filesink location={output}")

    source = transcode("hdrbrightness", "with.h265")
    transcode("identity", "without.h265")
    assert Path("with.h265").read_bytes() == Path("without.h265").read_bytes()
    hdrbrightness("scan", "with.h265", "--csv", "a.csv")
    assert [float(row["il"]) for row in rows("a.csv")] == pytest.approx(levels(source), abs=0.05)


def test_the_lines_for_an_encoder_work_when_pasted(film):
    # The source declares other values, which the pasted ones must replace.
    ffmpeg("-i", film, "-t", 0.4, "-an", "-c:v", "libx265", "-x265-params",
           "log-level=none:max-cll=4000,900", "a.mp4")
    summary = hdrbrightness("scan", "a.mp4", "--json", "a.json").stdout
    pasted = dict(re.findall(r"^  For (\w+) +(.*)", summary, re.M))
    run("sh", "-c", f"gst-launch-1.0 hdrvideosrc location=a.mp4 ! {pasted['GStreamer']} !"
        " x265enc speed-preset=ultrafast ! h265parse ! filesink location=gstreamer.h265")
    ffmpeg("-i", "a.mp4", "-strict", -1, "a.y4m")
    run("sh", "-c", f"x265 --input a.y4m -D 10 -p ultrafast {pasted['x265']} -o x265.h265")
    for encoded in ["gstreamer.h265", "x265.h265"]:
        probed = run("ffprobe", "-v", "error", "-show_frames", encoded).stdout
        declared = re.search(r"max_content=(\d+)\nmax_average=(\d+)", probed).groups()
        assert ":".join(declared) == load("a.json")["summary"]["content-light-level"]


def test_a_preview_that_gstreamer_has_remuxed_is_no_longer_ours(film):
    ffmpeg("-i", film, "-t", 0.2, "-an", "-c", "copy", "short.mp4")
    hdrbrightness("scan", "short.mp4", "--preview", "a.mp4")
    run("sh", "-c", "gst-launch-1.0 filesrc location=a.mp4 ! qtdemux ! h264parse !"
        " mp4mux ! filesink location=mine.mp4")
    assert "kept as" in hdrbrightness("scan", "short.mp4", "--preview", "mine.mp4").stderr


def test_a_live_rtp_stream_that_loses_packets():
    video = make_video("a.mp4", *X264, "-g", 1, "-bf", 0, "-x264-params", "keyint=1", frames=125)
    port = free_port()
    sender = Gst.parse_launch(
        f"filesrc location={video} ! qtdemux ! h264parse ! rtph264pay name=pay config-interval=-1"
        f" mtu=8000 aggregate-mode=zero-latency ! udpsink host=127.0.0.1 port={port}")
    packets = itertools.count()
    sender.get_by_name("pay").get_static_pad("src").add_probe(
        Gst.PadProbeType.BUFFER | Gst.PadProbeType.BUFFER_LIST,
        lambda *_: Gst.PadProbeReturn.DROP if next(packets) % 11 == 10 else Gst.PadProbeReturn.OK)
    with playing(f"udpsrc address=127.0.0.1 port={port} caps=application/x-rtp,media=video,"
                 "encoding-name=H264,clock-rate=90000 ! rtpjitterbuffer do-lost=true ! rtph264depay"
                 " ! h264parse ! avdec_h264 ! hdrbrightness location=live.log ! fakesink"
                 ) as receiver:
        play(sender)
        receiver.send_event(Gst.Event.new_eos())
        live = messages_until_eos(receiver)
    whole = play(f"filesrc location={video} ! decodebin ! hdrbrightness ! fakesink")
    assert 60 < len(levels(live)) < 125
    assert [direction for _, direction in jumps(live)] == ["brighter"]
    # TIL goes by time, so lost frames do not hold it back.
    assert levels(live, "til")[-1] == pytest.approx(levels(whole, "til")[-1], abs=0.5)
    assert log_lines("live.log")[-1]["summary"]["frames"] == len(levels(live))


def test_a_playlist_junction_is_a_jump():
    def item(pattern, caps):
        return f" videotestsrc num-buffers=25 pattern={pattern} ! video/x-raw,{caps} ! list."

    messages = play(
        "concat name=list ! hdrbrightness location=list.log ! fakesink"
        + item("black", "format=I420_10LE,width=64,height=36,colorimetry=bt2100-pq")
        + item("white", "format=I420,width=48,height=48,colorimetry=bt709"))
    assert jumps(messages) == [(25, "brighter")]
    assert levels(messages, "transfer") == ["pq"] * 25 + ["bt1886"] * 25
    assert levels(messages, "mean-luminance")[25] == pytest.approx(100, rel=0.001)
    hdrbrightness("report", "list.log", "--json", "a.json")
    assert load("a.json")["summary"] == messages["hdrbrightness-summary"][0]


def test_playbin_with_the_meter_as_its_video_filter(film):
    player = Gst.ElementFactory.make("playbin")
    player.set_property("uri", film.as_uri())
    player.set_property("video-filter", Gst.ElementFactory.make("hdrbrightness"))
    for sink in ["video-sink", "audio-sink"]:
        player.set_property(sink, Gst.parse_launch("fakesink sync=false"))
    direct = play(f"filesrc location={film} ! decodebin ! hdrbrightness ! fakesink")
    assert levels(play(player)) == levels(direct)
    assert jumps(direct) == [(100, "brighter"), (175, "darker")]


def test_a_locale_with_decimal_commas():
    run("localedef", "-i", "de_DE", "-f", "UTF-8", Path("de_DE.UTF-8").resolve())
    german = {"env": {**os.environ, "LOCPATH": os.getcwd(), "LC_ALL": "de_DE.UTF-8"}}
    assert run("printf", "%.1f", "1", **german).stdout == "1,0"
    run(*"gst-launch-1.0 videotestsrc pattern=black num-buffers=3 ! video/x-raw,format=I420_10LE,"
        "colorimetry=bt2100-pq ! hdrbrightness metrics=scaled+distribution percentiles=50,99.5"
        " location=a.log ! fakesink".split(), **german)
    hdrbrightness("report", "a.log", "--csv", "a.csv", **german)
    assert log_lines("a.log")[2]["il"] == float(rows("a.csv")[0]["il"]) == pytest.approx(-7.643856)
    assert log_lines("a.log")[2]["p99.5"] == float(rows("a.csv")[0]["p99.5"]) < 0.005
