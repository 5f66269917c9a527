// The figures of metrics=signal on real frames, against the float64 reference.

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "engine/scan/scan.h"
#include "measure/reference.h"
#include "programme/figures.h"

namespace hdrb::test {
namespace {

class RealSignals : public testing::TestWithParam<const char*> {};

TEST_P(RealSignals, AreWithinATenthOfAPointOfTheReference) {
  const char* clips = std::getenv("HDRBRIGHTNESS_CLIPS");
  if (clips == nullptr) GTEST_SKIP() << "HDRBRIGHTNESS_CLIPS does not name a folder of clips";
  bool is_compared = false;
  ScanRequest request{std::string(clips) + "/" + GetParam(), {.metrics = kSignalMetrics}};
  request.on_progress = [&](uint64_t, std::optional<double>) { return !is_compared; };
  request.on_frame = [&](const FrameSource::Step& step, const FrameResult& frame,
                         const Conditions& conditions) {
    if (frame.is_black || is_compared) return;
    const reference::SignalFigures expected =
        reference::check_signal(step.frame.value().picture, conditions.signal);
    const auto got = [&](const char* name) { return figure_value(frame.reading, name).value(); };
    EXPECT_NEAR(got("out-of-range-area"), expected.out_of_range_percent, 0.1);
    EXPECT_NEAR(got("outside-p3-area"), expected.outside_p3_percent, 0.1);
    EXPECT_EQ(got("used-bits"), expected.used_bits);
    std::printf("out of range %.4f (%.4f), outside P3 %.4f (%.4f)\n", got("out-of-range-area"),
                expected.out_of_range_percent, got("outside-p3-area"), expected.outside_p3_percent);
    is_compared = true;
  };
  Report report(GetParam(), {}, {});
  scan(request, report);
  EXPECT_TRUE(is_compared);
}

INSTANTIATE_TEST_SUITE_P(Clips, RealSignals,
                         testing::Values("pq_hevc_cup_cut.mp4", "pq_av1_portrait.mp4",
                                         "pq_av1_mdcv_clli.mp4", "pq_hevc_tos.h265",
                                         "pq_hevc_sdr_container.mp4", "pq_cosmos_p3.mkv",
                                         "hlg_dv84_iphone_rot.mp4", "hlg_h264_8bit.ts",
                                         "hlg_prores422.mov", "sdr_709_rot.mp4",
                                         "sdr_601_interlaced.mxf", "sdr_untagged_422_10.mp4"));

}  // namespace
}  // namespace hdrb::test
