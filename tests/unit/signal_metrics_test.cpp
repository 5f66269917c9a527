#include <map>

#include "pixels/strip.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

class SignalMetrics : public OnEachInstructionSet {
 protected:
  reference::SignalFigures figures(const Picture& picture, const Signal& signal = kPqSignal) {
    const MetricValues values =
        measure(picture, {.signal = signal, .metrics = {.signal = true}}).metrics;
    const std::map<std::string, double> named(values.begin(), values.end());
    return {named.at("out-of-range-area"), named.at("outside-p3-area"),
            static_cast<int>(named.at("used-bits"))};
  }

  double out_of_range(const Codes& codes) {
    return figures(CodedPicture(40, 8).fill(codes).view()).out_of_range_percent;
  }

  // A pixel may lie within the curve's error of the gamut's edge.
  void check(const Picture& picture, const Signal& signal) {
    const reference::SignalFigures got = figures(picture, signal);
    const reference::SignalFigures expected = reference::check_signal(picture, signal);
    const double pixel_percent = 100.0 / picture.region.width / picture.region.height;
    EXPECT_NEAR(got.out_of_range_percent, expected.out_of_range_percent, 0.005);
    EXPECT_NEAR(got.outside_p3_percent, expected.outside_p3_percent,
                std::max(0.1, 1.01 * pixel_percent));
    EXPECT_EQ(got.used_bits, expected.used_bits);
  }
};

// EBU R 103 gives 20 to 984 as the preferred range at 10 bits, rounding outwards.
TEST_P(SignalMetrics, KeepGreysFromMinus5To105Percent) {
  EXPECT_EQ(out_of_range({20, 512, 512}), 100);
  EXPECT_EQ(out_of_range({21, 512, 512}), 0);
  EXPECT_EQ(out_of_range({983, 512, 512}), 0);
  EXPECT_EQ(out_of_range({984, 512, 512}), 100);
}

// At Y′ = 0, B′ = 1.8814 · (Cb − 512) / 896.
TEST_P(SignalMetrics, FindAnIllegalColourOfLegalCodes) {
  EXPECT_EQ(out_of_range({64, 489, 512}), 0);
  EXPECT_EQ(out_of_range({64, 488, 512}), 100);
}

// The filter leaves an eighth of a lone pixel, and a quarter of a line down, three sixteenths
// beside it.
TEST_P(SignalMetrics, FilterOutSmallOvershoots) {
  CodedPicture picture = CodedPicture(50, 10).fill({64, 512, 512});
  EXPECT_EQ(figures(picture.fill_luma({9, 5, 1, 1}, 0).view()).out_of_range_percent, 0);
  picture.fill({972, 512, 512}).fill_luma({9, 0, 1, 10}, 1023);
  EXPECT_EQ(figures(picture.view()).out_of_range_percent, 2);
}

TEST_P(SignalMetrics, FilterWithinAField) {
  const CodedPicture combed = CodedPicture(16, 8, k422).paint([](int c, int, int y) {
    return c > 0 ? 512 : y % 2 == 0 ? 1000 : 500;
  });
  Picture picture = combed.view();
  EXPECT_EQ(figures(picture).out_of_range_percent, 0);
  picture.field_order = FieldOrder::top_first;
  EXPECT_EQ(figures(picture).out_of_range_percent, 50);
}

TEST_P(SignalMetrics, FindBt2020GreenOutsideP3UnlessItIsDim) {
  const auto outside = [&](int green, Primaries primaries) {
    const Signal signal{Transfer::pq, Matrix::rgb, Range::full, primaries};
    return figures(CodedPicture(9, 3, k444).fill({green, 0, 0}).view(), signal).outside_p3_percent;
  };
  EXPECT_EQ(outside(500, Primaries::bt2020), 100);
  EXPECT_EQ(outside(140, Primaries::bt2020), 0);  // 0.76 cd/m²
  EXPECT_EQ(outside(500, Primaries::p3), 0);
  EXPECT_EQ(outside(500, Primaries::bt709), 0);
}

TEST_P(SignalMetrics, CountTheBitsInUseWhereverOnePixelUsesThem) {
  CodedPicture picture(67, 3);
  EXPECT_EQ(figures(picture.fill({0, 511, 511}).view()).used_bits, 0);
  EXPECT_EQ(figures(picture.fill({404, 511, 511}).view()).used_bits, 8);
  for (int x = 0; x < 67; ++x) {
    Picture view = picture.fill({404, 512, 512}).fill_luma({x, 2, 1, 1}, 405).view();
    EXPECT_EQ(figures(view).used_bits, 10) << x;
    view.region.width = x;
    if (x > 0) {
      EXPECT_EQ(figures(view).used_bits, 8) << x;
    }
  }
  const CodedPicture shifted = CodedPicture(64, 2).fill({(402 << 6) + 1, 512 << 6, 512 << 6});
  Picture view = shifted.view();
  for (Component& component : view.components) component.shift_bits = 6;
  EXPECT_EQ(figures(view).used_bits, 9);
}

TEST_P(SignalMetrics, MatchTheReferenceAtEveryWidth) {
  for (const int from : {1, 620}) {
    for (int width = from; width < from + 36; ++width) {
      SCOPED_TRACE(width);
      check(CodedPicture(width, 1 + width % 4).noise(width, {0, 400, 400}, {300, 620, 620}).view(),
            kPqSignal);
    }
  }
}

TEST_P(SignalMetrics, MatchTheReferenceAcrossStripsBandsAndFields) {
  unsigned seed = 0;
  for (const Signal& signal : {kPqSignal, kHlgSignal, kSdrSignal, Signal{.matrix = Matrix::ictcp},
                               Signal{.matrix = Matrix::rgb}}) {
    for (const auto& [width, height] :
         {std::pair{kStripPx + 37, 5}, {96, 40}, {21, 2 * kBandRows + 1}}) {
      const bool is_rgb = signal.matrix == Matrix::rgb;
      const CodedPicture source = CodedPicture(width + 3, height + 1, is_rgb ? k444 : k420)
                                      .noise(++seed, is_rgb ? Codes{940, 0, 0} : Codes{0, 400, 400},
                                             {is_rgb ? 1023 : 300, 620, 620});
      Picture picture = source.view();
      SCOPED_TRACE(seed);
      check(picture, signal);
      picture.region = {3, 1, width, height};
      picture.field_order = FieldOrder::bottom_first;
      picture.chroma.interleaved_fields = !is_rgb;
      check(picture, signal);
    }
  }
}

TEST_P(SignalMetrics, IncludeThePeakWithoutItsOutliers) {
  // One pixel in 10,000 is left out. Code 573 is 203.703 cd/m².
  CodedPicture picture = CodedPicture(256, 40).fill({300, 512, 512});
  picture.fill_luma({7, 7, 1, 1}, 900).fill_luma({200, 30, 1, 1}, 573);
  const FrameLight light = measure(picture.view(), {.metrics = {.signal = true}});
  EXPECT_NEAR(light.max_rgb_p9999_nits.value_or(0), 203.703, 0.2);
}

INSTANTIATE_TEST_SUITE_P(Each, SignalMetrics, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
