"""What hdrvideosrc gives a pipeline: caps, buffers, tags, seeks and errors."""

import contextlib
import os
import random
import sys
from fractions import Fraction
from pathlib import Path

import boxes
import gi
import numpy as np
import pytest
from command import ROOT, run
from media import X264, X265, ffmpeg, make_video
from pipelines import Gst, play
from samples import FRAMES, SDR, encode, h264, hevc, level, remux, video
from turned_video import turned

gi.require_version("GstVideo", "1.0")
from gi.repository import GstVideo  # noqa: E402

WAIT_NS = 60 * Gst.SECOND
EXACTLY = Gst.SeekFlags.FLUSH | Gst.SeekFlags.ACCURATE
MPEG2 = ["-c:v", "mpeg2video", "-pix_fmt", "yuv420p", "-bf", 2]


@contextlib.contextmanager
def paused(location, properties="", between=""):
    pipeline = Gst.parse_launch(
        f"hdrvideosrc name=source {properties} ! {between} appsink name=sink sync=false")
    pipeline.get_by_name("source").props.location = str(location)
    pipeline.set_state(Gst.State.PAUSED)
    try:
        pipeline.get_state(WAIT_NS)
        yield pipeline
    finally:
        pipeline.set_state(Gst.State.NULL)


def remaining_samples(pipeline):
    pipeline.set_state(Gst.State.PLAYING)
    return list(iter(lambda: pipeline.get_by_name("sink").emit("try-pull-sample", WAIT_NS), None))


def samples_of(location, *how):
    with paused(location, *how) as pipeline:
        return remaining_samples(pipeline)


def pixels(sample):
    return sample.get_buffer().extract_dup(0, sample.get_buffer().get_size())


def caps_text(location, *how):
    return samples_of(location, *how)[0].get_caps().to_string()


def test_with_the_meter_and_nothing_else():
    found = play(f"hdrvideosrc location={video('a.mp4', *hevc())} ! hdrbrightness ! fakesink")
    assert len(found["hdrbrightness"]) == FRAMES
    assert found["hdrbrightness"][-1]["il"] == pytest.approx(level(), abs=0.001)


def test_a_host_keeps_its_ffmpeg_log():
    os.truncate(video("cut.mkv", *h264(), frames=60), os.path.getsize("cut.mkv") - 300)
    host = """if True:
        from pipelines import Gst, playing
        import av.logging
        with av.logging.Capture(local=False) as heard:
            av.logging.set_level(av.logging.ERROR)
            with playing("hdrvideosrc location=cut.mkv ! fakesink") as pipeline:
                pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND, Gst.MessageType.ERROR)
                av.logging.log(av.logging.ERROR, "host", "during")
            av.logging.log(av.logging.ERROR, "host", "after")
        print(*(text for _, _, text in heard))"""
    done = run(sys.executable, "-c", host, env={**os.environ, "PYTHONPATH": ROOT / "tests/support"})
    assert (done.stdout, done.stderr) == ("during after\n", "")


def test_only_the_source_links_ffmpeg():
    plugins = Path(os.environ["HDRBRIGHTNESS_BUILD_DIR"], "gst").glob("*/libgst*.so")
    assert [path.name for path in plugins if "libav" in run("readelf", "-d", path).stdout] == [
        "libgsthdrvideosrc.so"]


def test_caps():
    display = "G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)"
    video("a.mp4", *hevc(f"max-cll=1000,400:master-display={display}:chromaloc=2"), "-vf",
          "setsar=4/3", rate="30000/1001", frames=12)
    assert {sample.get_caps().to_string() for sample in samples_of("a.mp4")} == {
        "video/x-raw, format=(string)I420_10LE, width=(int)256, height=(int)128, "
        "framerate=(fraction)30000/1001, pixel-aspect-ratio=(fraction)4/3, "
        "interlace-mode=(string)progressive, colorimetry=(string)bt2100-pq, "
        "chroma-site=(string)cosited, content-light-level=(string)1000:400, mastering-display-info="
        "(string)34000:16000:13250:34500:7500:3000:15635:16450:10000000:50"}
    assert "colorimetry" not in caps_text(video("a.nut", "-c:v", "ffv1", colour=()))
    assert "framerate=(fraction)24/1" in caps_text(video("%d.png"))
    assert "framerate=(fraction)50/1" in caps_text("%d.png", "frame-rate=50/1")


@pytest.mark.parametrize("width", [36, 256])
def test_a_sink_that_takes_no_video_meta_gets_the_default_layout(width):
    raw = np.random.default_rng(1).integers(0, 1024, width * 16 * 3 // 2).astype("<u2").tobytes()
    encode("a.mkv", raw, "yuv420p10le", "-c:v", "ffv1", size=(width, 16))
    assert pixels(samples_of("a.mkv")[0]) == raw


def test_frames_are_wrapped():
    buffer = samples_of(video("a.mp4", *hevc()))[0].get_buffer()
    assert buffer.n_memory() == 3  # a plane each, where a copy has one


def test_repacking_loses_nothing():
    codes = np.random.default_rng(1).integers(0, 1 << 14, 16 * 4 * 3).astype(">u2")
    encode("a.nut", codes.tobytes(), "yuv444p14be", "-c:v", "rawvideo", size=(16, 4))
    sample = samples_of("a.nut")[0]
    assert "significant-bits=(int)14" in sample.get_caps().to_string()
    assert pixels(sample) == (codes << 2).astype("<u2").tobytes()


def test_the_containers_crop_and_log_curve_reach_the_caps():
    boxes.add_to_description(video("a.mov", *h264(), colour=SDR), "avc1", boxes.clap(64, 32),
                             boxes.box(b"logs", b"com.apple.rec2020.apple-log"))
    sample = samples_of("a.mov")[0]
    assert "width=(int)64, height=(int)32" in sample.get_caps().to_string()
    assert len(pixels(sample)) == 64 * 32 * 3
    done = run("gst-launch-1.0", *"hdrvideosrc location=a.mov ! hdrbrightness ! fakesink".split(),
               status=1)
    assert "log camera curve Apple Log" in done.stderr


@pytest.mark.parametrize("field, codes", [
    ("transfer_characteristics", [1, *range(4, 11), *range(13, 17), 18]),
    ("colour_primaries", [1, *range(4, 13), 22]), ("matrix_coefficients", [1, 4, 5, 6, 7, 9])])
def test_each_colour_code_is_spelled_as_gstreamer_would(field, codes):
    video("a.h264", *h264(), colour=SDR, frames=1, size=(16, 16))
    for code in codes:
        stated = {"transfer_characteristics": 1, "colour_primaries": 1, "matrix_coefficients": 1,
                  field: code}
        expected = GstVideo.VideoColorimetry()
        expected.range = GstVideo.VideoColorRange(2)
        expected.transfer, expected.primaries, expected.matrix = (
            convert(number) for convert, number in zip(
                [GstVideo.video_transfer_function_from_iso, GstVideo.video_color_primaries_from_iso,
                 GstVideo.video_color_matrix_from_iso], stated.values()))
        remux("a.h264", "b.h264", "-bsf:v", f"h264_metadata={field}={code}")
        caps = samples_of("b.h264")[0].get_caps()
        assert caps.get_structure(0).get_string("colorimetry") == expected.to_string()


def field_flags(sample):
    flags = GstVideo.VideoBufferFlags
    return int(sample.get_buffer().get_flags()) & int(flags.INTERLACED | flags.TOP_FIELD)


def test_fields():
    flags = GstVideo.VideoBufferFlags
    sample = samples_of(video("a.mp4", "-vf", "setfield=tff", *h264("tff=1")))[0]
    assert "interleaved, field-order=(string)top-field-first" in sample.get_caps().to_string()
    assert field_flags(sample) == flags.INTERLACED | flags.TFF
    fields = samples_of(video("a.ts", *hevc("interlace=tff"), rate=50))
    for words in ["format:Interlaced", "alternate", "height=(int)256", "(fraction)25/1"]:
        assert words in fields[0].get_caps().to_string()
    assert list(map(field_flags, fields)) == [
        flags.INTERLACED | flags.TOP_FIELD, flags.INTERLACED | flags.BOTTOM_FIELD] * (FRAMES // 2)
    assert "progressive" in caps_text("a.ts", "", "video/x-raw !")


@pytest.mark.parametrize("matrix, tag", [
    ((0, 1, -1, 0), "rotate-90"), ((-1, 0, 0, -1), "rotate-180"), ((0, -1, 1, 0), "rotate-270"),
    ((-1, 0, 0, 1), "flip-rotate-0"), ((1, 0, 0, -1), "flip-rotate-180")])
def test_rotation(matrix, tag):
    with paused(turned(video("a.mp4", *h264()), matrix)) as pipeline:
        event = pipeline.get_by_name("sink").sinkpad.get_sticky_event(Gst.EventType.TAG, 0)
        assert event.parse_tag().get_string("image-orientation")[1] == tag


def metered_timecodes(location, start_ns=None):
    with paused(location, "", "hdrbrightness !") as pipeline:
        bus = pipeline.get_bus()
        if start_ns is not None:
            bus.set_flushing(True)
            bus.set_flushing(False)
            assert pipeline.seek_simple(Gst.Format.TIME, EXACTLY, start_ns)
        remaining_samples(pipeline)
        messages = iter(lambda: bus.pop_filtered(Gst.MessageType.ELEMENT), None)
        return [message.get_structure().get_string("timecode") for message in messages
                if message.has_name("hdrbrightness")]


@pytest.mark.parametrize("name, encoding, rate, expected", [
    ("a.mov", h264(), "25", ["23:59:59:23", "23:59:59:24", "00:00:00:00", "00:00:00:01"]),
    ("a.mov", h264(), "30000/1001", ["10:00:59;28", "10:00:59;29", "10:01:00;02", "10:01:00;03"]),
    ("a.mkv", h264(), "60000/1001", ["10:09:59;58", "10:09:59;59", "10:10:00;00", "10:10:00;01"]),
    ("a.mxf", MPEG2, "24000/1001", ["00:59:59:22", "00:59:59:23", "01:00:00:00", "01:00:00:01"]),
    ("a.ts", MPEG2, "25", ["09:59:59:23", "09:59:59:24", "10:00:00:00", "10:00:00:01"])])
def test_timecode(name, encoding, rate, expected):
    option = "-gop_timecode" if name == "a.ts" else "-timecode"
    video(name, *encoding, option, expected[0], rate=rate, frames=4, colour=SDR)
    assert metered_timecodes(name) == expected
    assert metered_timecodes(name, int(2.5e9 / Fraction(rate))) == expected[2:]


def test_damage_is_flagged_until_the_next_key_frame():
    make_video("a.ts", *X264[:3], "keyint=20:scenecut=0:bframes=0", frames=60)
    data = Path("a.ts").read_bytes()
    starts = [at for at in range(0, len(data), 188) if data[at + 1:at + 3] == b"\x41\x00"]
    Path("a.ts").write_bytes(data[:starts[28]] + data[starts[29]:])
    flagged = [sample.get_buffer().pts // 40_000_000 for sample in samples_of("a.ts")
               if sample.get_buffer().has_flags(Gst.BufferFlags.CORRUPTED)]
    assert set(range(29, 40)) <= set(flagged) <= set(range(25, 40))


@pytest.mark.parametrize("name, encoding", [
    ("a.mp4", [*X265, "-r", "30000/1001"]), ("a.mkv", [*X264, "-r", "24000/1001"]), ("a.ts", X265),
    ("a.mpg", MPEG2), ("a.mxf", MPEG2), ("a.avi", X264), ("a.h264", X264), ("%03d.png", []),
    ("a.avi", ["-c:v", "mpeg4", "-bf", 2]), ("a.m3u8", [*X264, "-hls_list_size", 0]),
    ("a.mpd", [*h264(), "-seg_duration", 0.5]), ("a.nut", X264), ("a.flv", X264),
    ("a.ivf", ["-pix_fmt", "yuv420p", "-deadline", "realtime", "-g", 20]),
    ("a.y4m", ["-strict", -1]), ("a.wmv", []), ("a.ogv", ["-pix_fmt", "yuv420p"]),
    ("spliced.ts", X264)], ids=lambda value: value if "." in value else "")
def test_a_seek_lands_on_exactly_its_frame(name, encoding):
    make_video(name, *encoding, frames=70)
    if name == "spliced.ts":
        second = Path(make_video("b.ts", *X265, frames=45))
        Path(name).write_bytes(Path(name).read_bytes() + second.read_bytes())
    whole = samples_of(name)
    with paused(name) as pipeline:
        sink = pipeline.get_by_name("sink")
        chosen = random.Random(1).sample(whole, 8) + [whole[-1], whole[0], whole[19], whole[20]]
        for turn, wanted in enumerate(chosen):
            time_ns = wanted.get_buffer().pts + turn % 2 * 10_000_000
            assert pipeline.seek_simple(Gst.Format.TIME, EXACTLY, time_ns)
            found = sink.emit("try-pull-preroll", WAIT_NS)
            segment = found.get_segment()
            assert segment.to_stream_time(Gst.Format.TIME, found.get_buffer().pts) == time_ns
            assert pixels(found) == pixels(wanted)
            assert not found.get_buffer().has_flags(Gst.BufferFlags.CORRUPTED)
        assert pipeline.seek_simple(Gst.Format.TIME, EXACTLY, 100 * Gst.SECOND)
        assert remaining_samples(pipeline) == []


def test_a_seek_with_a_stop():
    with paused(video("a.mp4", *h264())) as pipeline:
        assert pipeline.seek(1.0, Gst.Format.TIME, EXACTLY, Gst.SeekType.SET, 40_000_000,
                             Gst.SeekType.SET, 160_000_000)
        samples = remaining_samples(pipeline)
        assert [sample.get_buffer().pts // 40_000_000 for sample in samples] == [1, 2, 3]


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv", "a.ts", "a.mxf"])
def test_the_duration(name):
    with paused(video(name, *MPEG2, frames=50, colour=SDR)) as pipeline:
        assert pipeline.query_duration(Gst.Format.TIME) == (True, 2 * Gst.SECOND)


def test_an_edit_list_hides_its_frames():
    video("a.mp4", "-c:v", "libaom-av1", "-cpu-used", 8, frames=10, size=(64, 64))
    ffmpeg("-ss", 0.12, "-i", "a.mp4", "-c", "copy", "b.mp4")
    assert list(map(pixels, samples_of("b.mp4"))) == list(map(pixels, samples_of("a.mp4")))[3:]


@pytest.mark.parametrize("name, cause", [
    ("missing.mp4", "No such file"), ("empty.mp4", "empty"), ("a.mkv", "truncated"),
    ("", "no location")])
def test_an_error_names_its_cause(name, cause):
    Path("empty.mp4").touch()
    os.truncate(remux(video("a.mp4", *h264(), frames=60), "a.mkv"), os.path.getsize("a.mkv") - 300)
    done = run("gst-launch-1.0", "hdrvideosrc", f"location={name}" if name else "name=a", "!",
               "fakesink", status=1)
    assert name in done.stderr and cause in done.stderr
