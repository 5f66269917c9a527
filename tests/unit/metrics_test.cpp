#include "measure/metrics.h"

#include "pixels/strip.h"
#include "support/sorted_metrics.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

class PictureMetrics : public OnEachInstructionSet {
 protected:
  void check(const Picture& picture, const Signal& signal, double white_nits) {
    const FrameLight light = measure(picture, {.signal = signal, .metrics = {true, true, true}});
    Metrics got(light.metrics.begin(), light.metrics.end());
    got["max-rgb-p9999"] = light.max_rgb_p9999_nits.value();
    expect_metrics(got, sorted_metrics(picture, signal, white_nits));
    EXPECT_TRUE(agrees(light, reference::measure(picture, signal)));
  }
};

TEST_P(PictureMetrics, MatchSortingOnNoise) {
  const CodedPicture picture = CodedPicture(kStripPx + 33, kBandRows + 3).noise(1);
  check(picture.view(), kPqSignal, 203);
  check(picture.view(), kHlgSignal, 203.15215);
  check(picture.view(), kSdrSignal, 100);
}

TEST_P(PictureMetrics, MatchSortingNearBlack) {
  const CodedPicture picture = CodedPicture(99, 40).noise(2, {64, 511, 511}, {90, 513, 513});
  check(picture.view(), kPqSignal, 203);
  check(picture.view(), kHlgSignal, 203.15215);
  check(picture.view(), kSdrSignal, 100);
}

TEST_P(PictureMetrics, MatchSortingOnAGradientWithWidePixels) {
  const CodedPicture source = CodedPicture(160, 90).paint(
      [](int c, int x, int y) { return c == 0 ? 100 + 3 * x + y : 480 + y; });
  Picture picture = source.view();
  picture.pixel_aspect = 1.5;
  picture.region = {3, 1, 150, 86};
  check(picture, kPqSignal, 203);
}

TEST_P(PictureMetrics, MatchSortingAtEveryWidth) {
  for (int width = 1; width <= 70; ++width) {
    SCOPED_TRACE(width);
    check(CodedPicture(width, 5).noise(width, {64, 500, 500}, {900, 524, 524}).view(), kPqSignal,
          203);
  }
}

TEST_P(PictureMetrics, AFlatPictureHasNoRange) {
  check(CodedPicture(50, 20).fill({500, 512, 512}).view(), kPqSignal, 203);
  check(CodedPicture(50, 20).fill({64, 512, 512}).view(), kPqSignal, 203);
}

TEST_P(PictureMetrics, OnlyWhatIsAskedForIsReported) {
  const CodedPicture picture = CodedPicture(8, 8).noise(1);
  const auto names = [&](const MetricOptions& options) {
    std::string all;
    for (const auto& metric : measure(picture.view(), {.metrics = options}).metrics)
      all += metric.first + " ";
    return all;
  };
  EXPECT_EQ(names({}), "");
  EXPECT_EQ(names({.spatial = true}), "weighted-mean centre-mean ");
  EXPECT_EQ(names({.distribution = true, .percentiles = {0, 99.5}}),
            "p0 p99.5 range-25-75 range-10-90 mean-25-75 mean-10-90 ");
}

INSTANTIATE_TEST_SUITE_P(Each, PictureMetrics, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

TEST(Percentiles, AreParsedOrRefused) {
  EXPECT_EQ(parse_percentiles(" 5, 99.5,5"), (std::vector{5.0, 99.5}));
  for (const char* text : {"5,", "five", "101", "-1", "nan", "5;6", "5 6"}) {
    EXPECT_THROW(parse_percentiles(text), std::invalid_argument) << text;
  }
}

}  // namespace
}  // namespace hdrb::test
