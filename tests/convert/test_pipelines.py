"""hdrconvert in whole pipelines, and beside FFmpeg's zscale."""

import numpy as np
import pytest
from command import hdrbrightness, load, rows, run
from media import X264, encode_luma, ffmpeg

SDR_TAGS = ["-color_primaries", "bt709", "-color_trc", "bt709", "-colorspace", "bt709"]
CURVES = {"pq": "smpte2084", "hlg": "arib-std-b67"}


def launch(pipeline):
    return run("gst-launch-1.0", "-q", *pipeline.split())


@pytest.mark.parametrize("transfer", CURVES)
def test_one_encoder_takes_hdr_and_then_sdr(film, transfer):
    encode_luma("white.mp4", [np.full((72, 128), 940)] * 10, SDR_TAGS,
                [*X264, "-pix_fmt", "yuv420p"])
    launch(f"concat name=c ! hdrconvert ! video/x-raw,colorimetry=bt2100-{transfer}"
           " ! x265enc speed-preset=ultrafast ! h265parse ! matroskamux ! filesink location=a.mkv"
           f" hdrvideosrc location={film} ! c. hdrvideosrc location=white.mp4 ! c.")
    hdrbrightness("scan", "a.mkv", "--json", "a.json", "--csv", "a.csv")
    assert [signal["transfer"] for signal in load("a.json")["signals"]] == [transfer]
    assert len(rows("a.csv")) == 260
    assert float(rows("a.csv")[-1]["mean-luminance"]) == pytest.approx(203, rel=0.02)


def test_a_scan_finds_no_jump_beyond_the_limit(film):
    def largest_jump(path):
        hdrbrightness("scan", path, "--csv", "a.csv")
        return max(float(row["il"]) - float(row["til"]) for row in rows("a.csv"))

    launch(f"hdrvideosrc location={film} ! hdrconvert max-jump=3 ! filesink location=a.yuv")
    tags = ["-color_primaries", "bt2020", "-color_trc", "smpte2084", "-colorspace", "bt2020nc"]
    ffmpeg(*tags, "-f", "rawvideo", "-pix_fmt", "yuv420p10le", "-s", "128x72", "-i", "a.yuv",
           *tags, "-c:v", "ffv1", "a.mkv")
    assert largest_jump(film) > 6
    assert largest_jump("a.mkv") == pytest.approx(3, abs=0.05)
