"""What the meter reads behind a parser, hdrsignal and a real decoder."""

import functools
from pathlib import Path

import pytest
from media import ffmpeg
from pipelines import Gst, messages_until_eos, playing

FRAMES = 12
KEY_INTERVAL = 6
# The VUI's primaries, transfer and matrix, the SEI's transfer, and what the meter should read.
SIGNALS = {
    "hlg-over-14": ("bt2020 bt2020-10 bt2020nc", 18, "hlg"),
    "hlg-over-1": ("bt2020 bt709 bt2020nc", 18, "hlg"),
    "hlg-over-nothing": ("undef undef undef", 18, "hlg"),
    "sdr-2020": ("bt2020 bt2020-10 bt2020nc", None, "bt1886"),
    "sdr-709": ("bt709 bt709 bt709", None, "bt1886"),
    "pq": ("bt2020 smpte2084 bt2020nc", None, "pq"),
}
# With the same SPS, so that the parser sends no new caps, and then with others.
SPLICES = ["hlg-over-14", "sdr-2020", "hlg-over-14", "pq", "hlg-over-1", "sdr-709", "hlg-over-14"]
FORMS = [(codec, form) for codec, prefixed in [("h264", "avc"), ("h265", "hvc1")]
         for form in ["byte-stream,alignment=au", "byte-stream,alignment=nal", prefixed]]


@functools.cache
def encoded(codec, signal):
    """A byte stream with B-frames, so that the decoder holds frames back, and open GOPs."""
    vui, sei, _ = SIGNALS[signal]
    options = "colorprim={}:transfer={}:colormatrix={}".format(*vui.split())
    options += f":keyint={KEY_INTERVAL}:bframes=3:b-adapt=0:scenecut=0:open-gop=1:slices=2"
    if codec == "h264":
        options += ":alternative-transfer=arib-std-b67" if sei else ""
        encoder = ["-c:v", "libx264", "-x264-params", options, "-f", "h264"]
    else:
        options += ":log-level=none:pools=1:ctu=16:repeat-headers=1"
        options += f":atc-sei={sei}" if sei else ""
        encoder = ["-c:v", "libx265", "-x265-params", options.replace("undef", "unknown"),
                   "-f", "hevc"]
    ffmpeg("-f", "lavfi", "-i", "testsrc2=s=128x96:r=25", "-frames:v", FRAMES,
           "-pix_fmt", "yuv420p10le", *encoder, "part")
    return Path("part").read_bytes()


def transfers_read(source):
    """The transfer of each frame at the meter."""
    pipeline = Gst.parse_launch(f"{source} ! hdrbrightness ! fakesink name=end signal-handoffs=1")
    transfers = []

    def note(_sink, buffer, _pad):
        meta = buffer.get_custom_meta("GstHdrBrightnessMeta")
        transfers.append(meta.get_structure().get_string("transfer"))

    pipeline.get_by_name("end").connect("handoff", note)
    with playing(pipeline):
        messages_until_eos(pipeline)
    return transfers


def buffers_passed(source):
    with playing(f"{source} ! identity name=counter ! fakesink") as pipeline:
        messages_until_eos(pipeline)
        return pipeline.get_by_name("counter").get_property("stats").get_value("num-buffers")


def parsed(codec, data, form):
    Path(f"feed.{codec}").write_bytes(data)
    return f"filesrc location=feed.{codec} ! {codec}parse ! video/x-{codec},stream-format={form}"


def decoding(codec, form, decoder):
    if decoder == "avdec":  # avdec_h265 takes only whole access units
        return "h265parse ! " * (codec == "h265" and form.endswith("nal")) + f"avdec_{codec}"
    if codec == "h264" and form.endswith("nal"):
        # With or without hdrsignal, h264parse 1.22 loses frames when it makes avc of NAL units.
        return "h264parse ! video/x-h264,stream-format=byte-stream,alignment=au ! decodebin"
    return "decodebin"


@pytest.mark.parametrize("codec", ["h264", "h265"])
@pytest.mark.parametrize("signal", ["hlg-over-14", "hlg-over-1", "hlg-over-nothing"])
def test_a_transport_stream_reads_as_hlg_from_its_first_frame(codec, signal):
    Path(f"feed.{codec}").write_bytes(encoded(codec, signal))
    ffmpeg("-r", 25, "-i", f"feed.{codec}", "-c", "copy", "-bsf:v", "setts=ts=N*3600/(90000*TB)",
           "feed.ts")
    source = f"filesrc location=feed.ts ! tsdemux ! {codec}parse"
    assert transfers_read(f"{source} ! hdrsignal ! decodebin") == ["hlg"] * FRAMES


@pytest.mark.parametrize("codec, form", FORMS)
@pytest.mark.parametrize("decoder", ["decodebin", "avdec"])
def test_each_frame_around_a_splice_has_its_own_transfer(codec, form, decoder):
    decoder = decoding(codec, form, decoder)
    source = parsed(codec, b"".join(encoded(codec, signal) for signal in SPLICES), form)
    assert transfers_read(f"{source} ! hdrsignal ! {decoder}") == [
        SIGNALS[signal][2] for signal in SPLICES for _ in range(FRAMES)]


@pytest.mark.parametrize("codec", ["h264", "h265"])
@pytest.mark.parametrize("tag", ["bt2020-10", "bt2100-hlg"])
def test_splices_are_followed_where_a_containers_tag_stops_the_parser_sending_caps(codec, tag):
    data = b"".join(encoded(codec, signal) for signal in SPLICES)
    source = parsed(codec, data, "byte-stream,alignment=au")
    source += f" ! capssetter caps=video/x-{codec},colorimetry={tag} ! {codec}parse"
    assert transfers_read(f"{source} ! hdrsignal ! decodebin") == [
        SIGNALS[signal][2] for signal in SPLICES for _ in range(FRAMES)]


@pytest.mark.parametrize("codec, form", FORMS)
def test_a_stream_joined_in_mid_gop_is_hlg_and_loses_no_frame(codec, form):
    units = encoded(codec, "hlg-over-14").split(b"\0\0\1")
    is_key_or_sei = {"h264": lambda first: first & 31 in (5, 6),
                     "h265": lambda first: first >> 1 in (19, 20, 39)}[codec]
    is_delta = {"h264": lambda first: first & 31 == 1, "h265": lambda first: first >> 1 < 2}[codec]
    start = next(index for index, unit in enumerate(units) if index and is_delta(unit[0]))
    # The parameter sets stay, or the parser itself would drop all before the next key frame.
    kept = [unit for index, unit in enumerate(units)
            if not 0 < index < start or not is_key_or_sei(unit[0])]
    source = parsed(codec, b"\0\0\1".join(kept), form)
    # Decoders differ in what they make of pictures without references, so count before them.
    count = buffers_passed(source)
    assert buffers_passed(f"{source} ! hdrsignal") == count >= FRAMES - KEY_INTERVAL
    decoder = decoding(codec, form, "decodebin")
    assert set(transfers_read(f"{source} ! hdrsignal ! {decoder}")) == {"hlg"}
