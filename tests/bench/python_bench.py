"""The Python module's feed beside the element, on the same UHD frames and one thread."""

import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from command import BUILD  # noqa: E402
from command_bench import show, show_missed  # noqa: E402
from pipelines import Gst, playing  # noqa: E402

sys.path.insert(0, str(BUILD / "python"))
import hdrbrightness  # noqa: E402

WIDTH, HEIGHT = 3840, 2160
FRAMES = 6  # more than a processor's cache holds
ROUNDS = 15


def make_frame(random):
    """10-bit 4:2:0 in one array: a ramp with grain."""
    luma = np.linspace(100, 700, WIDTH).astype(np.uint16) + random.integers(
        0, 16, (HEIGHT, WIDTH), np.uint16)
    return np.append(luma, random.integers(500, 524, WIDTH * HEIGHT // 2, np.uint16))


def planes_of(frame):
    luma, chroma = np.split(frame, [WIDTH * HEIGHT])
    return luma.reshape(HEIGHT, WIDTH), *chroma.reshape(2, HEIGHT // 2, WIDTH // 2)


def cpu_ms(action, pictures):
    start = time.process_time()
    for picture in pictures:
        action(picture)
    return (time.process_time() - start) * 1000 / len(pictures)


def feed_against_element(transfer, frames, buffers):
    meter = hdrbrightness.Meter(transfer=transfer, primaries="bt2020", matrix="bt2020",
                                range="narrow", frame_rate=25)
    with playing("hdrbrightness name=meter post-messages=false ! fakesink async=false") as pipeline:
        pad = pipeline.get_by_name("meter").get_static_pad("sink")
        segment = Gst.Segment()
        segment.init(Gst.Format.TIME)
        caps = Gst.Caps.from_string(f"video/x-raw,format=I420_10LE,width={WIDTH},height={HEIGHT},"
                                    f"framerate=25/1,colorimetry=bt2100-{transfer}")
        for event in [Gst.Event.new_stream_start("bench"), Gst.Event.new_caps(caps),
                      Gst.Event.new_segment(segment)]:
            assert pad.send_event(event)
        rounds = [(cpu_ms(pad.chain, buffers),
                   cpu_ms(lambda planes: meter.feed(planes, bits=10), frames))
                  for _ in range(ROUNDS)]
        summary = pipeline.get_by_name("meter").get_property("summary")
        assert summary.get_value("max-fall") == meter.summary()["max-fall"]
    element_ms, feed_ms = map(min, zip(*rounds))
    show(f"UHD {transfer.upper()}: the element, ms a frame", element_ms)
    show(f"UHD {transfer.upper()}: feed's time over the element's", feed_ms / element_ms, 1.1)


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    arrays = [make_frame(generator) for _ in range(FRAMES)]
    wrapped = [Gst.Buffer.new_wrapped(array.tobytes()) for array in arrays]
    # NumPy asks for huge pages, which the element's buffers do not have.
    arrays = [planes_of(np.frombuffer(array.tobytes(), np.uint16)) for array in arrays]
    for name in ["pq", "hlg"]:
        feed_against_element(name, arrays, wrapped)
    show_missed()
