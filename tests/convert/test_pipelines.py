"""hdrconvert in whole pipelines, and beside FFmpeg's zscale."""

import numpy as np
import pytest
from command import hdrbrightness, load, rows, run
from media import X264, encode_luma, ffmpeg

SDR_TAGS = ["-color_primaries", "bt709", "-color_trc", "bt709", "-colorspace", "bt709"]
CURVES = {"pq": "smpte2084", "hlg": "arib-std-b67"}


def launch(pipeline):
    return run("gst-launch-1.0", "-q", *pipeline.split())


def signals_of(codes, red_weight, blue_weight):
    """R′, G′ and B′, unclamped."""
    luma = (codes[0] - 64) / 876
    red = luma + 2 * (1 - red_weight) * (codes[2] - 512) / 896
    blue = luma + 2 * (1 - blue_weight) * (codes[1] - 512) / 896
    green = (luma - red_weight * red - blue_weight * blue) / (1 - red_weight - blue_weight)
    return np.array([red, green, blue])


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


# A clip, its transfer, and zimg's nominal peak: SDR's white, or HLG's peak.
@pytest.mark.parametrize("clip, source, nominal_nits, target", [
    ("sdr_709_rot.mp4", "bt709", 203, "pq"),
    ("sdr_709_rot.mp4", "bt709", 203, "hlg"),
    ("hlg_dv84_iphone_rot.mp4", "hlg", 1000, "pq"),
    ("hlg_prores422.mov", "hlg", 1000, "pq"),
    ("pq_av1_portrait.mp4", "pq", 1000, "hlg"),
    ("pq_hevc_tos.h265", "pq", 1000, "hlg")])
def test_it_agrees_with_zscale(clips, clip, source, nominal_nits, target):
    """Both get the same 4:4:4 frame, since their chroma filters need not be the same."""
    width, height = 640, 360
    ffmpeg("-i", clips / clip, "-frames:v", 1, "-vf", f"scale={width}:{height}:flags=neighbor",
           "-pix_fmt", "yuv444p10le", "-f", "rawvideo", "in.yuv")
    is_sdr = source == "bt709"
    launch(f"filesrc location=in.yuv ! rawvideoparse format=y444-10le width={width} height={height}"
           f" colorimetry={source if is_sdr else 'bt2100-' + source} ! hdrconvert tone-map=clip"
           f" ! video/x-raw,colorimetry=bt2100-{target} ! filesink location=ours.yuv")
    tags = "min=bt709:pin=bt709:tin=bt709" if is_sdr else (
        f"min=bt2020nc:pin=bt2020:tin={CURVES[source]}")
    # By way of linear light, since zimg has one nominal peak for both ends of a conversion.
    peak_nits = 1000 if target == "hlg" else nominal_nits
    share = nominal_nits / peak_nits
    ffmpeg("-f", "rawvideo", "-pix_fmt", "yuv444p10le", "-s", f"{width}x{height}", "-i", "in.yuv",
           "-vf", f"zscale={tags}:rin=tv:t=linear:p=bt2020:npl={nominal_nits}:agamma=0,"
           f"format=gbrpf32le,exposure={np.log2(share)},"
           f"zscale=tin=linear:pin=bt2020:t={CURVES[target]}:p=bt2020:m=bt2020nc:r=tv"
           f":npl={peak_nits}:agamma=0,format=yuv444p10le", "-f", "rawvideo", "theirs.yuv")
    codes, ours, theirs = (np.fromfile(f"{name}.yuv", "<u2").reshape(3, -1).astype(float)
                           for name in ["in", "ours", "theirs"])

    # zimg clips nothing: not the source's R′G′B′, nor light at HLG's peak, nor HLG's scene light.
    rgb = signals_of(codes, *((0.2126, 0.0722) if is_sdr else (0.2627, 0.0593)))
    pq_of_1000_nits = 0.7518
    inside = (rgb.min(0) >= 0) & (rgb.max(0) <= (pq_of_1000_nits if source == "pq" else 1))
    inside &= signals_of(theirs, 0.2627, 0.0593).max(0) < 1
    assert inside.mean() > 0.85
    assert np.abs(ours - theirs)[:, inside].max() <= 1
