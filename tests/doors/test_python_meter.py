"""hdrbrightness.Meter, on arrays and on PyAV's frames."""

import gc
import math
import sys
import threading
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from built_module import import_or_skip
from command import hdrbrightness as command
from command import load, rows
from flat_video import HLG, luma_video
from media import X265, ffmpeg, make_video
from model import pq_nits

hdrbrightness = import_or_skip()
pytestmark = pytest.mark.filterwarnings("error::hdrbrightness.MeterWarning")

RANDOM = np.random.default_rng(3)
RGB = RANDOM.integers(0, 1024, (21, 70, 3), np.uint16)
PQ = {"transfer": "pq", "primaries": "bt2020", "frame_rate": 25}
YCBCR = {**PQ, "matrix": "bt2020", "range": "narrow"}


def level_of_rgb(signal):
    """BT.2100's, from R', G' and B' between 0 and 1."""
    nits = pq_nits(64 + 876 * np.asarray(signal, float))
    return math.log2((nits @ [0.2627, 0.678, 0.0593]).mean())


def grey(code, chroma_shape=(4, 8)):
    return np.full((8, 16), code, np.uint16), *np.full((2, *chroma_shape), 512, np.uint16)


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


@pytest.mark.parametrize("arrange", [
    np.asarray, np.asfortranarray, unaligned, memoryview,
    lambda rgb: rgb[::-1], lambda rgb: rgb[:, ::-1], lambda rgb: rgb[..., ::-1],
    lambda rgb: rgb[1::2, 2::3], lambda rgb: rgb.transpose(1, 0, 2), lambda rgb: rgb[:1, :1],
    lambda rgb: np.moveaxis(np.moveaxis(rgb, 2, 0).copy(), 0, 2),
    lambda rgb: np.broadcast_to(rgb[0, 0], rgb.shape),
    lambda rgb: np.dstack([rgb, np.full_like(rgb[..., 0], 200)]),
    lambda rgb: rgb.astype(rgb.dtype.newbyteorder())])
def test_rgb_of_any_type_and_strides(arrange):
    meter = hdrbrightness.Meter(**PQ)
    for rgb, top, bits in [(RGB, 1023, 10), (RGB * 64, 65535, 16), (RGB / 1023, 1, None),
                           ((RGB >> 2).astype(np.uint8), 255, None),
                           ((RGB / 1023).astype(np.float32), 1, None),
                           ((RGB / 1023).astype(np.float16), 1, None)]:
        picture = arrange(rgb)
        assert meter.feed(picture, bits=bits)["il"] == pytest.approx(
            level_of_rgb(np.asarray(picture, float)[..., :3] / top), abs=0.001)


def test_grey_and_floats_that_overshoot():
    signal = np.array([[-0.1, 0.5, 1.1]])
    assert hdrbrightness.Meter(**PQ).feed(signal)["il"] == pytest.approx(
        math.log2((0 + 92.246 + 10000) / 3), abs=0.001)


@pytest.mark.parametrize("shape, chroma_shape", [
    ((8, 16), (8, 16)), ((8, 16), (8, 8)), ((8, 16), (4, 8)), ((7, 15), (4, 8)), ((8, 16), (4, 16)),
    ((8, 16), (8, 4))])
def test_the_shapes_give_the_subsampling(shape, chroma_shape):
    luma = RANDOM.integers(300, 700, shape, np.uint16)
    chroma = np.full((*chroma_shape, 2), (400, 600), np.uint16)
    signal = (luma - 64.0) / 876
    red, blue = signal + 1.4746 * 88 / 896, signal - 1.8814 * 112 / 896
    green = (signal - 0.2627 * red - 0.0593 * blue) / 0.678
    found = hdrbrightness.Meter(**YCBCR).feed((luma, chroma[..., 0], chroma[..., 1]), bits=10)
    assert found["il"] == pytest.approx(level_of_rgb(np.dstack([red, green, blue])), abs=0.001)


def test_events_the_summary_and_the_log():
    meter = hdrbrightness.Meter(**YCBCR, limits={"max-rgb": 500}, location="a.log")
    frames = [meter.feed(grey(code), bits=10, time=index * 40_000_000)
              for index, code in enumerate([283, 283, 721])]
    assert frames[2]["stream-time"] == 80_000_000 and frames[2]["duration"] is None
    assert sorted(event.kind for event in meter.events()) == ["jump", "limit"]
    assert meter.summary()["max-cll"] == pytest.approx(pq_nits(721), rel=0.001)
    summary = meter.finish()
    assert dict(meter.events())["jump-end"]["frame"] == 2 and meter.events() == []
    logged = hdrbrightness.read_log("a.log")
    assert logged.summary == summary and not logged.partial
    with pytest.raises(ValueError, match="has finished"):
        meter.feed(grey(283), bits=10)
    meter.reset()
    assert meter.feed(grey(283), bits=10)["frame"] == 0
    assert meter.end_programme()["frames"] == 1 and meter.summary()["frames"] == 0


def test_a_junction_and_its_items():
    meter = hdrbrightness.Meter(**YCBCR, location="a.log")
    meter.feed(grey(283), bits=10)
    meter.junction("advert")
    meter.feed(grey(721), bits=10)
    meter.finish()
    events = meter.events()
    assert [fields["summary"]["frames"] for kind, fields in events if kind == "item"] == [1, 1]
    assert dict(events)["junction"]["cue-id"] == "advert"
    assert hdrbrightness.read_log("a.log").junctions == [dict(events)["junction"]]


def test_keywords_take_pythons_own_values():
    meter = hdrbrightness.Meter(
        **{**YCBCR, "frame_rate": Fraction(30000, 1001)}, shots=True, hlg_peak=None,
        metrics=["scaled", "distribution"], percentiles=(5, 50), crop_top=np.int64(2))
    assert meter.feed(grey(283), bits=10)["p5"] == pytest.approx(pq_nits(283), rel=0.01)
    assert meter.summary()["duration"] == pytest.approx(1e9 * 1001 / 30000, abs=1)
    assert "frame_rate: " in hdrbrightness.Meter.__doc__


def test_a_guess_warns_once_at_the_callers_line():
    meter = hdrbrightness.Meter(frame_rate=25)
    with pytest.warns(hdrbrightness.MeterWarning, match="does not state its transfer") as caught:
        meter.feed(RGB, bits=10)
        meter.feed(RGB, bits=10)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("settings, error, cause", [
    ({"colour": "red"}, TypeError, "no setting 'colour'"),
    ({"transfer": "red"}, ValueError, "transfer cannot be 'red'"),
    ({"transfer": object()}, TypeError, "transfer takes"),
    ({"hlg_peak": math.nan}, ValueError, "hlg-peak"),
    ({"metrics": "st2094-40", "row_step": 2}, ValueError, "row-step"),
    ({"location": "a\0b"}, ValueError, "null"),
    ({"location": "missing/a.log"}, OSError, "missing/a.log")])
def test_a_wrong_setting(settings, error, cause):
    with pytest.raises(error, match=cause):
        hdrbrightness.Meter(**settings)


@pytest.mark.parametrize("picture, keywords, error, cause", [
    (RGB, {}, ValueError, "needs bits="),
    (RGB * 64, {"bits": 10}, ValueError, "does not fit"),
    (RGB, {"bits": 17}, ValueError, "bits=17"),
    (RGB, {"bits": 10.0}, TypeError, "integer"),
    (RGB, {"bits": 10, "time": 0.04}, TypeError, "nanoseconds"),
    (RGB.astype(np.uint8), {"bits": 10}, ValueError, "bits=10"),
    (RGB.astype(int), {}, TypeError, "int64"),
    (RGB / 4, {}, ValueError, "from 0 to 1"),
    (RGB * math.nan, {}, ValueError, "nan"),
    (RGB / 1023, {"bits": 10}, ValueError, "for integers"),
    (RGB[..., :2], {"bits": 10}, ValueError, r"\(21, 70, 2\)"),
    (RGB[:0], {"bits": 10}, ValueError, "70x0"),
    (np.broadcast_to(np.uint8(0), (1, 2**32 + 1)), {}, ValueError, "to 16384"),
    (grey(283, (3, 8)), {"bits": 10}, ValueError, "a half or a quarter"),
    ((*grey(283)[:2], grey(283)[0]), {"bits": 10}, ValueError, "same shape"),
    (grey(283)[:2], {"bits": 10}, ValueError, "three planes"),
    (tuple(plane / 1023 for plane in grey(283)), {}, TypeError, "all uint8"),
    ("film.mp4", {}, TypeError, "is str"),
    (None, {}, TypeError, "NoneType")])
def test_a_wrong_picture(picture, keywords, error, cause):
    meter = hdrbrightness.Meter(**YCBCR)
    with pytest.raises(error, match=cause):
        meter.feed(picture, **keywords)
    assert meter.summary()["frames"] == 0


def test_integers_are_not_copied():
    meter = hdrbrightness.Meter(**PQ)
    rgb = np.zeros((540, 960, 3), np.uint16)
    tracemalloc.start()
    meter.feed(rgb, bits=10)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < rgb.nbytes / 20


def test_other_threads_run_while_it_measures():
    meter = hdrbrightness.Meter(**PQ)
    picture = np.zeros((1080, 1920, 3), np.uint8)  # bytes, so NumPy has no codes to check
    has_run = []
    gate = threading.Lock()
    gate.acquire()
    other = threading.Thread(target=lambda: has_run.append(gate.acquire()))
    usual_s = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so that this thread gives the GIL up only of its own accord
    try:
        other.start()
        gate.release()
        for _ in range(1000):
            if not has_run:
                meter.feed(picture)
        assert has_run
    finally:
        sys.setswitchinterval(usual_s)
        other.join()


def test_threads_can_share_a_meter():
    meter = hdrbrightness.Meter(**PQ)
    numbers = []

    def feed():
        for _ in range(100):
            numbers.append(meter.feed(RGB, bits=10)["frame"])

    threads = [threading.Thread(target=feed) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(numbers) == list(range(300))


def fed_by_pyav(video, **settings):
    meter = hdrbrightness.Meter(**settings)
    with pytest.importorskip("av").open(str(video)) as container:
        frames = [meter.feed(frame) for frame in container.decode(video=0)]
    return frames, meter.finish()


def test_pyav_frames_bring_their_tags_and_times():
    video = luma_video("a.mkv", [np.full((32, 64), code) for code in [300, 300, 700]], tags=HLG)
    frames, _ = fed_by_pyav(video, frame_rate=25)
    command("scan", video, "--csv", "a.csv")
    assert [(frame["transfer"], frame["stream-time"], frame["til"]) for frame in frames] == [
        ("hlg", int(row["stream-time"]), float(row["til"])) for row in rows("a.csv")]


def test_pyav_frames_bring_their_declared_light_and_chroma_site():
    extras = ":chromaloc=2:max-cll=900,300:master-display=G(1,1)B(1,1)R(1,1)WP(1,1)L(40000000,50)"
    tagged = make_video("grey.mp4", *X265, frames=3)
    ffmpeg("-i", tagged, "-vf", "geq=lum=400:cb=300+mod(Y\\,3)*200:cr=512", *X265[:-1],
           X265[-1] + extras, "a.mp4")
    _, summary = fed_by_pyav("a.mp4", frame_rate=25)
    command("scan", "a.mp4", "--json", "a.json")
    assert [summary[name] for name in ["declared-max-cll", "mastering-peak"]] == [900, 4000]
    assert summary["max-cll"] == load("a.json")["summary"]["max-cll"]


def test_a_pyav_frame_is_left_as_it_was_and_not_kept():
    frame = pytest.importorskip("av").VideoFrame.from_ndarray((RGB >> 2).astype(np.uint8), "rgb24")
    references = sys.getrefcount(frame)
    gc.disable()
    try:
        found = hdrbrightness.Meter(**PQ, range="full").feed(frame)
        assert sys.getrefcount(frame) == references
    finally:
        gc.enable()
    assert found["il"] == pytest.approx(level_of_rgb((RGB >> 2) / 255), abs=0.001)
    assert (frame.pts, frame.time_base) == (None, None)


def test_the_log_does_not_replace_a_video(tmp_path):
    (tmp_path / "a.mp4").write_bytes(b"\0\0\0\x18ftyp")
    with pytest.raises(ValueError, match="would overwrite"):
        hdrbrightness.Meter(**YCBCR, location="a.mp4")
    assert (tmp_path / "a.mp4").read_bytes() == b"\0\0\0\x18ftyp"
