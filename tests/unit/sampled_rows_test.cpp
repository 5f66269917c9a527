#include "measure/sampled_rows.h"

#include "pixels/strip.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

TEST(SampledRows, AreOneFromEachGroupAndFavourNoPlace) {
  for (int row_step = 1; row_step <= kMaxRowStep; ++row_step) {
    for (const int height : {1, 7, 17, 2160}) {
      const std::vector<int> rows = sampled_rows(height, row_step);
      ASSERT_EQ(std::ssize(rows), (height + row_step - 1) / row_step);
      ASSERT_LT(rows.back(), height);
      std::vector<int> uses(row_step);
      for (int group = 0; group < std::ssize(rows); ++group) {
        ASSERT_EQ(rows[group] / row_step, group);
        ++uses[rows[group] % row_step];
      }
      for (const int count : uses) EXPECT_NEAR(count, 1.0 * std::ssize(rows) / row_step, 3);
    }
  }
}

using RowStep = OnEachInstructionSet;

TEST_P(RowStep, EqualsTheReferenceOnThoseRows) {
  for (const ChromaGrid& grid : {k420, ChromaGrid{1, 1, 0.5, 0.5, true}}) {
    const CodedPicture source = CodedPicture(kStripPx + 21, 45, grid).noise(1);
    Picture picture = source.view();
    picture.region = {2, 3, kStripPx + 18, 41};
    const Region& region = picture.region;
    const auto pixels = reference::pixel_light(picture, kHlgSignal, Method::full);
    for (const int row_step : {2, 3, 8, 16}) {
      const std::vector<int> rows = sampled_rows(region.height, row_step);
      FrameLight expected{.mean_max_rgb_nits = 0.0};
      for (int i = 0; i < std::ssize(pixels); ++i) {
        const auto& pixel =
            pixels[rows[i / region.width / row_step] * region.width + i % region.width];
        expected.mean_nits += pixel.luminance_nits / (region.width * region.height);
        expected.mean_max_rgb_nits.value() += pixel.max_rgb_nits / (region.width * region.height);
      }
      EXPECT_TRUE(agrees(measure(picture, {.signal = kHlgSignal, .row_step = row_step}), expected))
          << row_step;
    }
  }
}

TEST_P(RowStep, DoesNotAliasWithFieldsOrStripes) {
  for (const int period : {2, 4, 8, 16}) {
    const CodedPicture stripes = CodedPicture(8, 2160).paint([&](int c, int /*x*/, int y) {
      return c > 0 ? 512 : y % period < period / 2 ? 700 : 300;
    });
    EXPECT_NEAR(std::log2(measure(stripes.view(), {.row_step = 8}).mean_nits),
                std::log2(reference::measure(stripes.view(), kPqSignal).mean_nits), 0.03)
        << period;
  }
}

// The manual's example of a picture that fools it.
TEST_P(RowStep, MissesOrMultipliesAThinLine) {
  const std::vector<int> rows = sampled_rows(2160, 8);
  for (const int y : {rows[100], rows[100] ^ 1}) {
    const CodedPicture line =
        CodedPicture(8, 2160).fill({64, 512, 512}).fill_luma({0, y, 8, 1}, 723);
    const double exact_nits = reference::measure(line.view(), kPqSignal).mean_nits;
    const double expected_nits = y == rows[100] ? 8 * exact_nits : 0.0;
    EXPECT_NEAR(measure(line.view(), {.row_step = 8}).mean_nits, expected_nits,
                light_tolerance(expected_nits));
  }
}

TEST_P(RowStep, LeavesOutPeaksAndIsTheSameOnAnyThreadsOrFrame) {
  const CodedPicture picture = CodedPicture(90, 700).noise(3);
  const MeterConfig config{.metrics = {true, true, true}, .row_step = 8};
  const FrameLight light = measure(picture.view(), config);
  EXPECT_FALSE(light.max_rgb_nits || light.max_rgb_p9999_nits);
  const auto has = [&](const char* name) {
    return std::ranges::count(light.metrics, name, &MetricValues::value_type::first) == 1;
  };
  EXPECT_TRUE(has("p96") && has("centre-mean") && has("mean-pq") && !has("p100"));
  WorkerPool pool(3);
  FrameMeter meter(config, pool, GetParam());
  for (int repeat = 0; repeat < 3; ++repeat) EXPECT_EQ(meter.measure(picture.view()), light);
}

TEST_P(RowStep, IsRefusedOutsideItsRange) {
  for (const int row_step : {0, 17})
    EXPECT_THROW(measure(CodedPicture(2, 2).view(), {.row_step = row_step}), std::invalid_argument);
}

INSTANTIATE_TEST_SUITE_P(Each, RowStep, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
