#include "pixels/bars.h"

#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

TEST(CentredBars, AreEqualAndRunTheWholeWayAcross) {
  EXPECT_EQ(centred_bars({0, 0, 24, 24}, 320, 180), (Margins{0, 0, 24, 24}));
  EXPECT_EQ(centred_bars({2, 2, 24, 22}, 320, 180), (Margins{0, 0, 24, 22}));
  EXPECT_EQ(centred_bars({40, 40, 0, 0}, 320, 180), (Margins{40, 40, 0, 0}));
  EXPECT_EQ(centred_bars({0, 0, 60, 24}, 320, 180), (Margins{0, 0, 24, 24}));
  EXPECT_EQ(centred_bars({0, 0, 60, 0}, 320, 180), Margins{});
  EXPECT_EQ(centred_bars({40, 40, 24, 24}, 320, 180), Margins{});
  EXPECT_EQ(centred_bars({0, 0, 70, 70}, 320, 180), Margins{});
}

class LitBarSearch : public OnEachInstructionSet {
 protected:
  static constexpr int kBarPx = 48;

  static CodedPicture black() { return CodedPicture(640, 360).fill({64, 512, 512}); }
  static CodedPicture letterboxed(int code = 500) {
    return black().fill_luma({0, kBarPx, 640, 360 - 2 * kBarPx}, code);
  }

  void expect_bars(const CodedPicture& picture) {
    const std::optional<LitBars> bars = measure(picture.view(), {}).lit_bars;
    ASSERT_TRUE(bars);
    EXPECT_EQ(bars->top_px, kBarPx);
    EXPECT_EQ(bars->bottom_px, kBarPx);
    const auto pixels = reference::pixel_light(picture.view(), kPqSignal, Method::full);
    double nits = 0.0;
    for (int i = 0; i < 640 * kBarPx; ++i)
      nits += (pixels[i].max_rgb_nits + pixels[pixels.size() - 1 - i].max_rgb_nits) / (640 * 360);
    EXPECT_NEAR(bars->mean_max_rgb_nits, nits, light_tolerance(nits));
  }

  void expect_none(const CodedPicture& picture) {
    EXPECT_FALSE(measure(picture.view(), {}).lit_bars);
  }
};

TEST_P(LitBarSearch, FindsBarsBehindSubtitlesAndLogos) {
  const std::vector<std::pair<const char*, std::vector<Region>>> cases{
      {"small", {{200, 328, 240, 16}}},
      {"two wide lines", {{30, 316, 580, 18}, {40, 338, 560, 18}}},
      {"in the top bar", {{100, 10, 440, 30}}},
      {"equally far into both bars", {{100, 10, 440, 30}, {100, 320, 440, 30}}},
      {"touching the picture", {{50, 312, 540, 20}}},
      {"over the picture's edge", {{50, 290, 540, 50}}},
      {"touching the frame's edge", {{50, 340, 540, 20}}},
      {"a logo in the corner", {{600, 0, 40, 30}}}};
  for (const auto& [name, shapes] : cases) {
    SCOPED_TRACE(name);
    for (const int picture_code : {80, 500}) {
      CodedPicture picture = letterboxed(picture_code);
      // Something lit, for a picture that is otherwise darker than the dark limit.
      picture.fill_luma({0, 150, 640, 20}, 400);
      for (const Region& shape : shapes) picture.fill_luma(shape, 800);
      expect_bars(picture);
    }
  }
}

TEST_P(LitBarSearch, SeesPastRingingAndABlackSideOfThePicture) {
  CodedPicture picture = letterboxed().fill_luma({200, 328, 240, 16}, 600);
  expect_bars(picture.fill_luma({0, kBarPx - 4, 640, 1}, 72).fill_luma({0, 314, 200, 1}, 75));
  expect_bars(letterboxed().fill_luma({0, 0, 200, 360}, 64).fill_luma({300, 328, 90, 16}, 600));
}

TEST_P(LitBarSearch, LeavesTheDarkEdgesAsTheyAre) {
  const CodedPicture picture = letterboxed().fill_luma({200, 328, 240, 16}, 600);
  EXPECT_EQ(measure(picture.view(), {}).dark_edges, (Margins{0, 0, kBarPx, 16}));
}

TEST_P(LitBarSearch, FindsNoneInCleanBarsOrDarkScenes) {
  const Region lamp{200, 328, 240, 16};
  expect_none(letterboxed());
  expect_none(black());
  expect_none(black().fill_luma(lamp, 600));
  expect_none(CodedPicture(640, 360).noise(1));
  // Not centred; not black; not the whole way across; not straight.
  expect_none(black().fill_luma({0, 100, 640, 212}, 500).fill_luma(lamp, 600));
  expect_none(
      black().fill({78, 512, 512}).fill_luma({0, kBarPx, 640, 264}, 500).fill_luma(lamp, 600));
  expect_none(black().fill_luma({100, kBarPx, 440, 264}, 500).fill_luma(lamp, 600));
  expect_none(black().paint([](int c, int x, int y) {
    return c > 0 ? 512 : std::hypot(x - 319.5, y - 179.5) < 345 ? 500 : 64;
  }));
  for (const auto& [width, height] : {std::pair(1, 1), {1, 9}, {9, 2}, {3, 3}}) {
    expect_none(
        CodedPicture(width, height).fill({64, 512, 512}).fill_luma({0, height / 2, width, 1}, 500));
  }
}

TEST_P(LitBarSearch, SampledRowsPlaceBarsExactly) {
  for (int row_step = 2; row_step <= 16; ++row_step) {
    CodedPicture picture = black().fill_luma({0, 43, 640, 274}, 500);
    EXPECT_EQ(measure(picture.view(), {.row_step = row_step}).dark_edges, (Margins{0, 0, 43, 43}))
        << row_step;
    picture.fill_luma({100, 322, 440, 32}, 600);
    const LitBars bars = measure(picture.view(), {.row_step = row_step}).lit_bars.value();
    EXPECT_EQ(std::pair(bars.top_px, bars.bottom_px), std::pair(43, 43)) << row_step;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, LitBarSearch, testing::Values(available_instruction_sets().front()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
