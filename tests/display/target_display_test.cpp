#include "display/target_display.h"

#include <gtest/gtest.h>

#include <cmath>

#include "colour/transfer.h"
#include "convert/tone_curve.h"
#include "display/barten.h"

namespace hdrb::test {
namespace {

TEST(Barten, Thresholds) {
  EXPECT_NEAR(barten_threshold(0.01), 0.01385, 5e-6);
  EXPECT_NEAR(barten_threshold(1), 0.002658, 5e-7);
  EXPECT_NEAR(barten_threshold(100), 0.001377, 5e-7);
  EXPECT_NEAR(barten_threshold(1000), 0.001275, 5e-7);
}

TEST(Barten, StepsUpFromAHundredNitsAsInThePatent) {
  double nits = 100;
  for (int step = 0; step < 2028; ++step) {
    const double modulation = 0.918177 * barten_threshold(nits);
    nits *= (1 + modulation) / (1 - modulation);
  }
  // By NumPy, with the peak sought every 0.0005 cycles a degree; every 0.05 gives 12,033. The
  // patent has 12,000.
  EXPECT_NEAR(nits, 12032.256, 0.01);
}

TEST(Barten, PqStepsInThresholds) {
  for (const auto& [span_codes, least, most, precision] :
       {std::tuple(4060, 0.82, 0.94, 0.005), {1015, 3.2, 3.7, 0.05}}) {
    double lowest = 9;
    double highest = 0;
    for (int code = 0; code < span_codes; ++code) {
      const double below = pq_eotf(1.0 * code / span_codes);
      const double above = pq_eotf((code + 1.0) / span_codes);
      if (below < 0.005) continue;
      const double thresholds = (above - below) / (above + below) / barten_threshold(below);
      lowest = std::min(lowest, thresholds);
      highest = std::max(highest, thresholds);
    }
    EXPECT_NEAR(lowest, least, precision);
    EXPECT_NEAR(highest, most, precision);
  }
}

TEST(GreyScale, RisesWithTheRoom) {
  const std::vector<GreyLevel> levels =
      grey_scale({.bits = 4, .black_nits = 1, .ambient_lux = 314.159265, .reflectance = 0.02});
  ASSERT_EQ(levels.size(), 16U);
  EXPECT_NEAR(levels.front().nits, 3, 1e-6);
  EXPECT_NEAR(levels.back().nits, 102, 1e-6);
  EXPECT_EQ(levels[1].code, 17);
}

TEST(Eetf, KeepsTheMidtonesAndMeetsTheReportsSpline) {
  const ToneCurve curve(1000, 0, 100);
  EXPECT_NEAR(curve(10), 10, 1e-4);
  // Halfway along the spline, from the knee at 0.51369: knee/2 + (1 − knee)/8 + white/2.
  const double peak = 0.7518271;
  const double white = 0.5080784 / peak;
  const double knee = 1.5 * white - 0.5;
  EXPECT_NEAR(curve(pq_eotf(peak * (1 + knee) / 2)),
              pq_eotf(peak * (knee / 2 + (1 - knee) / 8 + white / 2)), 1e-3);
}

TEST(Eetf, RisesFromBlackToWhiteOnAnyScreen) {
  for (const auto& [peak, black, white] : {std::tuple(1000.0, 0.0, 100.0),
                                           {4000, 0.1, 300},
                                           {10000, 10, 40},
                                           {10000, 0, 1},
                                           {100, 0.5, 600}}) {
    const ToneCurve curve(peak, black, white);
    EXPECT_NEAR(curve(0), black, 1e-4);
    EXPECT_NEAR(curve(10000), white, 1e-6);
    for (int i = 0; i < 500; ++i)
      ASSERT_LE(curve(pq_eotf(i / 500.0)), curve(pq_eotf((i + 1) / 500.0)) * (1 + 1e-12)) << white;
  }
}

}  // namespace
}  // namespace hdrb::test
