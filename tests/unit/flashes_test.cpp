#include <set>

#include "colour/encoding.h"
#include "measure/flash_detector.h"
#include "pixels/strip.h"
#include "support/heap.h"
#include "unit/flash_reference.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

constexpr Signal kPqInBt709{.matrix = Matrix::bt709, .primaries = Primaries::bt709};
constexpr Signal kSdrAt200{Transfer::bt1886, Matrix::bt709, Range::narrow, Primaries::bt709,
                           ReferenceDisplay{.sdr_white_nits = 200}};

Vector3 grey_of(double nits) { return {nits, nits, nits}; }

// In 16 bits.
Codes codes_showing(const Signal& signal, const Vector3& nits) {
  const Vector3 values = multiply(inverse(decoding_matrix(signal)), signal_for_light(signal, nits));
  Codes codes{};
  for (int c = 0; c < 3; ++c) {
    const Quantisation levels = quantisation(signal, c, 16);
    codes[c] = static_cast<int>(std::lround(levels.zero_code + values[c] * levels.span_codes));
  }
  return codes;
}

// Two colours that take turns over part of a picture.
struct Strobe {
  Vector3 first = grey_of(10);
  Vector3 second = grey_of(100);
  int percent = 100;
  int frames_per_change = 3;
  int changes = 7;
  double rate_hz = 25;
  Signal signal = kPqInBt709;
  std::optional<Signal> measured_as{};
};

class Flashes : public testing::TestWithParam<InstructionSet> {
 protected:
  FlashAreas feed(const Picture& picture, const Signal& signal, double time_s, double period_s) {
    const MeterConfig config{.signal = signal, .metrics = {.flashes = true}};
    if (!meter_ || meter_->config() != config) meter_.emplace(config, pool_, GetParam());
    meter_->measure(picture);
    return detector_.feed(meter_->grids(), signal, time_s, period_s);
  }

  // The largest areas of so many frames.
  FlashAreas watch(int frames, double rate_hz, const Signal& signal,
                   const std::function<Picture(int)>& picture_at) {
    detector_.restart();
    FlashAreas largest;
    for (int frame = 0; frame < frames; ++frame) {
      const FlashAreas areas = feed(picture_at(frame), signal, frame / rate_hz, 1 / rate_hz);
      largest = {std::max(largest.luminance, areas.luminance), std::max(largest.red, areas.red)};
    }
    return largest;
  }

  FlashAreas watch(const Strobe& strobe) {
    const Codes first = codes_showing(strobe.signal, strobe.first);
    const Codes second = codes_showing(strobe.signal, strobe.second);
    // With 48 columns or fewer, both grids have the same cells.
    const auto picture_of = [&](int percent) {
      return CodedPicture(20, 25, k444, 16).paint([&](int c, int x, int y) {
        return y * 20 + x < percent * 5 ? second[c] : first[c];
      });
    };
    const std::array pictures{picture_of(0), picture_of(strobe.percent)};
    return watch((strobe.changes + 2) * strobe.frames_per_change, strobe.rate_hz,
                 strobe.measured_as.value_or(strobe.signal), [&](int frame) {
                   const int changes = std::min(frame / strobe.frames_per_change, strobe.changes);
                   return pictures[changes % 2].view();
                 });
  }

  double area_between(double darker, double brighter, const Signal& signal) {
    return watch({.first = grey_of(darker), .second = grey_of(brighter), .signal = signal})
        .luminance;
  }

  WorkerPool pool_{1};
  std::optional<FrameMeter> meter_;
  FlashDetector detector_{GetParam()};
};

TEST_P(Flashes, CountOverAQuarterOfThePicture) {
  EXPECT_EQ(watch({.percent = 25}), FlashAreas{});
  EXPECT_EQ(watch({.percent = 26}), (FlashAreas{26, 0}));
  EXPECT_EQ(watch({.percent = 100}), (FlashAreas{100, 0}));
}

TEST_P(Flashes, NeedSevenChangesInUnderASecond) {
  EXPECT_EQ(watch({.changes = 6}).luminance, 0);
  EXPECT_EQ(watch({.changes = 7}).luminance, 100);
  for (const int rate_hz : {6, 24, 30, 60, 120}) {
    const auto area_at = [&](double speed) {
      return watch({.frames_per_change = rate_hz / 6, .changes = 14, .rate_hz = rate_hz * speed})
          .luminance;
    };
    EXPECT_EQ(area_at(1.0), 0) << rate_hz;
    EXPECT_EQ(area_at(1.005), 100) << rate_hz;
  }
  EXPECT_EQ(watch({.frames_per_change = 1, .rate_hz = 240}).luminance, 100);
}

TEST_P(Flashes, NeedTwentyNitsUnder160) {
  for (const Signal& signal : {kPqSignal, kHlgSignal, kSdrAt200, Signal{.matrix = Matrix::ictcp}}) {
    for (const double darker : {0.0, 80.0, 159.5}) {
      EXPECT_EQ(area_between(darker, darker + 19.8, signal), 0) << darker;
      EXPECT_EQ(area_between(darker, darker + 20.2, signal), 100) << darker;
    }
  }
}

TEST_P(Flashes, NeedContrastAndHdrFrom160) {
  for (const Signal& signal : {kPqSignal, kHlgSignal}) {
    for (const double darker : {161.0, 400.0, 880.0}) {
      EXPECT_EQ(area_between(darker, darker * 1.122, signal), 0) << darker;
      EXPECT_EQ(area_between(darker, darker * 1.128, signal), 100) << darker;
    }
  }
  EXPECT_EQ(area_between(159, 200, kSdrAt200), 100);
  EXPECT_EQ(area_between(161, 200, kSdrAt200), 0);
}

TEST_P(Flashes, TakeSdrWhiteAs200WhateverTheDisplay) {
  for (const double white_nits : {50.0, 100.0, 1000.0}) {
    Strobe strobe{.first = grey_of(0), .signal = kSdrAt200, .measured_as = kSdrAt200};
    strobe.measured_as.value().display.sdr_white_nits = white_nits;
    strobe.second = grey_of(19.8);
    EXPECT_EQ(watch(strobe).luminance, 0) << white_nits;
    strobe.second = grey_of(20.2);
    EXPECT_EQ(watch(strobe).luminance, 100) << white_nits;
  }
}

TEST_P(Flashes, OfRedNeedASaturatedRedAndALargeChangeOfColour) {
  const auto red_area = [&](const Vector3& first, const Vector3& second) {
    const FlashAreas areas = watch({.first = first, .second = second});
    EXPECT_EQ(areas.luminance, 0);
    return areas.red;
  };
  const Vector3 cyan{0, 5, 5};
  EXPECT_EQ(red_area(cyan, {8.05, 1, 1}), 100);
  EXPECT_EQ(red_area(cyan, {7.95, 1, 1}), 0);
  EXPECT_EQ(red_area(cyan, {1.02, 0, 0}), 100);
  EXPECT_EQ(red_area(cyan, {0.98, 0, 0}), 0);
  // BT.709's red is at u′ = 0.4507, v′ = 0.5229. These two are 0.2013 and 0.1983 from it.
  EXPECT_EQ(red_area({12.5, 5, 5}, {20, 0, 0}), 100);
  EXPECT_EQ(red_area({13, 5, 5}, {20, 0, 0}), 0);
  EXPECT_EQ(red_area(grey_of(0), {20, 0, 0}), 100);
  EXPECT_EQ(red_area(cyan, {0, 0, 20}), 0);

  // This BT.2020 colour is 70% red there, and 82% red in BT.709.
  EXPECT_EQ(watch({.first = cyan, .second = {7, 1.5, 1.5}, .signal = kPqSignal}).red, 100);
  EXPECT_EQ(watch({.first = cyan, .second = {20, 0, 0}, .percent = 25}).red, 0);
  EXPECT_EQ(watch({.first = cyan, .second = {20, 0, 0}, .changes = 6}).red, 0);
  EXPECT_EQ(watch({.first = cyan, .second = {20, 0, 0}, .frames_per_change = 1, .rate_hz = 7}).red,
            100);
  EXPECT_EQ(
      watch({.first = cyan, .second = {20, 0, 0}, .frames_per_change = 1, .rate_hz = 240}).red,
      100);
}

TEST_P(Flashes, AddUpAreasThatChangeWithin50Milliseconds) {
  const auto area_with_delay = [&](int frames) {
    CodedPicture picture(20, 5);
    return watch(72, 60, kPqSignal, [&](int frame) {
      picture.fill({200, 512, 512});
      if (frame / 9 % 2 == 1) picture.fill_luma({0, 0, 4, 5}, 600);
      if ((frame - frames) / 9 % 2 == 1) picture.fill_luma({10, 0, 4, 5}, 600);
      return picture.view();
    });
  };
  EXPECT_EQ(area_with_delay(3).luminance, 40);
  EXPECT_EQ(area_with_delay(4).luminance, 0);
}

TEST_P(Flashes, AreFoundBetweenTheFieldsOfAFrame) {
  for (const int height : {26, 300, 576}) {
    const CodedPicture combed = CodedPicture(32, height, k422).paint([](int c, int, int y) {
      return c > 0 ? 512 : y % 2 == 0 ? 600 : 200;
    });
    Picture picture = combed.view();
    EXPECT_EQ(watch(5, 25, kPqSignal, [&](int) { return picture; }).luminance, 0);
    picture.field_order = FieldOrder::top_first;
    EXPECT_EQ(watch(5, 25, kPqSignal, [&](int) { return picture; }).luminance, 100) << height;
  }
}

TEST_P(Flashes, TakeFieldsInTheirOrder) {
  CodedPicture fade(8, 8, k422);
  const auto area_of_fade = [&](FieldOrder order) {
    return watch(6, 25, kPqSignal, [&](int frame) {
      fade.paint([&](int c, int, int y) { return c > 0 ? 512 : 500 + 60 * frame + 30 * (y % 2); });
      Picture picture = fade.view();
      picture.field_order = order;
      return picture;
    });
  };
  EXPECT_EQ(area_of_fade(FieldOrder::top_first).luminance, 0);
  EXPECT_EQ(area_of_fade(FieldOrder::bottom_first).luminance, 100);
}

TEST_P(Flashes, AreNotAPanOverStripes) {
  for (const bool is_down : {false, true}) {
    CodedPicture stripes(is_down ? 4 : 480, is_down ? 270 : 4);
    for (const auto& [period, step, repeats] : {std::tuple{4, 1, 1},
                                                {10, 3, 2},
                                                {11, 2, 1},
                                                {20, 7, 1},
                                                {20, -9, 2},
                                                {48, 5, 1},
                                                {90, 26, 1}}) {
      const auto code_at = [period = period](int place) {
        return (place + 9000) % period < period / 2 ? 200 : 600;
      };
      const FlashAreas areas =
          watch(60, 50, kPqSignal, [&, step = step, repeats = repeats](int frame) {
            stripes.paint([&](int c, int x, int y) {
              return c > 0 ? 512 : code_at((is_down ? y : x) + step * (frame / repeats));
            });
            // A repeated picture that differs in one cell must not make the last one's changes
            // count.
            return stripes.fill_luma({0, 0, 1, 1}, frame % 2 == 0 ? 200 : 600).view();
          });
      EXPECT_LT(areas.luminance, 2) << is_down << ", " << period << ", " << step;
    }
  }
}

TEST_P(Flashes, IncludeBarsThatReverseOrGoToAndFro) {
  CodedPicture bars(480, 4);
  for (const auto& [period, step] : {std::pair{480, 240}, {80, 40}, {120, 40}}) {
    const FlashAreas areas = watch(30, 25, kPqSignal, [&, period = period, step = step](int frame) {
      const int shift = step * (frame / 2 % 2);
      return bars
          .paint([&](int c, int x, int) {
            return c > 0 ? 512 : (x + shift) % period < period / 2 ? 200 : 600;
          })
          .view();
    });
    EXPECT_GT(areas.luminance, 25) << period;
  }
}

// Blocks that change to a colour of their own, now together and now apart, with some quiet spells.
class RandomBlocks {
 public:
  RandomBlocks(const Signal& signal, unsigned seed) : random_(seed) {
    for (const Vector3& nits :
         {grey_of(0), grey_of(13), grey_of(27), grey_of(71), grey_of(167), grey_of(197),
          Vector3{31, 0.5, 0.5}, Vector3{53, 0, 0}, Vector3{9, 3, 1}, Vector3{0, 11, 23}})
      palette_.push_back(codes_showing(signal, nits));
  }

  Picture next() {
    if (random_() % 25 == 0) busy_percent_ = std::array{0U, 10U, 40U, 90U}[random_() % 4];
    const size_t common = random_() % palette_.size();
    for (size_t& colour : colours_) {
      if (random_() % 100 < busy_percent_)
        colour = random_() % 4 == 0 ? random_() % palette_.size() : common;
    }
    return picture_.paint([&](int c, int x, int y) { return palette_[colours_[x / 7 + 8 * y]][c]; })
        .view();
  }

 private:
  std::mt19937 random_;
  unsigned busy_percent_ = 90;
  std::vector<Codes> palette_;
  std::array<size_t, 16> colours_{};
  CodedPicture picture_{53, 2, k444, 16};
};

TEST_P(Flashes, AgreeWithThePlainMethod) {
  std::array<std::set<double>, 2> seen;
  unsigned seed = 0;
  for (const Signal& signal : {kPqSignal, kHlgSignal, kSdrAt200}) {
    for (const double rate_hz : {12.0, 25.0, 30000 / 1001.0, 60.0}) {
      RandomBlocks blocks(signal, ++seed);
      PlainFlashDetector plain(signal);
      detector_.restart();
      for (int frame = 0; frame < 200; ++frame) {
        const Picture picture = blocks.next();
        const double time_s = 0.37 + frame / rate_hz;
        const FlashAreas got = feed(picture, signal, time_s, 1 / rate_hz);
        const FlashAreas expected =
            plain.feed(picture, static_cast<int>(std::lround(time_s * 1e3)));
        ASSERT_DOUBLE_EQ(got.luminance, expected.luminance) << seed << ", frame " << frame;
        ASSERT_DOUBLE_EQ(got.red, expected.red) << seed << ", frame " << frame;
        seen[0].insert(got.luminance);
        seen[1].insert(got.red);
      }
    }
  }
  for (const auto& areas : seen) EXPECT_GT(areas.size(), 20U);
}

TEST_P(Flashes, AreTheSameAfterALeadInAsFromTheStart) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    RandomBlocks blocks(kPqSignal, seed);
    FlashDetector late(GetParam());
    detector_.restart();
    const int first = 60 + 7 * static_cast<int>(seed);
    for (int frame = 0; frame < 400; ++frame) {
      const FlashAreas whole = feed(blocks.next(), kPqSignal, frame / 25.0, 0.04);
      if (frame < first) continue;
      const FlashAreas part = late.feed(meter_.value().grids(), kPqSignal, frame / 25.0, 0.04);
      if (frame >= first + 25 * kFlashLeadInS) {
        ASSERT_EQ(part, whole) << seed << ", frame " << frame;
      }
    }
  }
}

TEST_P(Flashes, ForgetAChangeOfLongAgo) {
  // The cut at frame 1 and the first of the seven changes both go up.
  CodedPicture picture(8, 8);
  const FlashAreas areas = watch(125, 25, kPqSignal, [&](int frame) {
    const bool is_lit = frame >= 100 && std::min((frame - 100) / 3, 6) % 2 == 0;
    return picture.fill({frame == 0 ? 64 : is_lit ? 600 : 450, 512, 512}).view();
  });
  EXPECT_EQ(areas.luminance, 100);
}

TEST_P(Flashes, AreFoundAcrossAChangeOfSizeAndSignal) {
  const CodedPicture dark = CodedPicture(480, 270).fill({64, 512, 512});
  const CodedPicture bright = CodedPicture(500, 280).fill({940, 512, 512});
  FlashAreas areas;
  for (int frame = 0; frame < 8; ++frame) {
    areas = frame % 2 == 0 ? feed(dark.view(), kPqSignal, frame * 0.04, 0.04)
                           : feed(bright.view(), kSdrSignal, frame * 0.04, 0.04);
  }
  EXPECT_EQ(areas.luminance, 100);
  detector_.restart();
  EXPECT_EQ(feed(dark.view(), kPqSignal, 0.32, 0.04).luminance, 0);
}

void expect_cell_means(const LightGrid& grid, const std::vector<Vector3>& expected) {
  ASSERT_EQ(grid.columns() * grid.rows(), static_cast<int>(expected.size()));
  for (int row = 0; row < grid.rows(); ++row) {
    for (int column = 0; column < grid.columns(); ++column) {
      const Vector3& nits = expected[row * grid.columns() + column];
      const double tolerance = 1e-3 * std::ranges::max(nits) + 1e-4;
      for (int c = 0; c < 3 && !std::isnan(nits[c]); ++c) {
        const double sum = grid.sums[c][row * grid.stride() + column];
        ASSERT_NEAR(sum / grid.widths_px[column] / grid.heights_px[row], nits[c], tolerance)
            << "at " << column << ", " << row;
      }
    }
  }
}

TEST_P(Flashes, HaveEachCellsMeanLight) {
  constexpr std::array kSignals{kPqSignal, kHlgSignal, kSdrSignal, Signal{.matrix = Matrix::ictcp}};
  size_t turn = 0;
  for (const auto& [width, height] : {std::pair{1, 1},
                                      {33, 7},
                                      {960, 3},
                                      {1920, 5},
                                      {1920, 4},
                                      {3840, 2},
                                      {15360, 1},
                                      {1440, 3},
                                      {4096, 2},
                                      {1313, 3},
                                      {64, 277},
                                      {32, 1080},
                                      {5, 1601}}) {
    const Signal& signal = kSignals[++turn % kSignals.size()];
    SCOPED_TRACE(testing::Message() << width << "x" << height);
    const CodedPicture source =
        CodedPicture(width + 2, height + 1).noise(width, {64, 450, 450}, {800, 570, 570});
    Picture picture = source.view();
    picture.region = {2, 1, width, height};
    feed(picture, signal, 0, 0.04);
    const LightGrid& grid = meter_.value().grids()[0];
    expect_cell_means(grid, plain_cell_means(picture, signal, 480, 270));
    LightGrid coarse;
    coarse.coarsen(grid, std::min(width, 48), std::min(height, 27));
    expect_cell_means(coarse, plain_cell_means(picture, signal, 48, 27));

    picture.field_order = FieldOrder::bottom_first;
    feed(picture, signal, 0, 0.04);
    for (int field = 0; field < 2 && height > 1; ++field) {
      expect_cell_means(meter_.value().grids()[field],
                        plain_cell_means(picture, signal, 480, 270, 1 - field));
    }
  }
}

TEST_P(Flashes, ChangeNoOtherFigureAndDoNotDependOnTheThreads) {
  const CodedPicture picture = CodedPicture(64, 10 * kBandRows + 1).noise(1);
  WorkerPool three(3);
  for (const Signal& signal : {kPqSignal, kHlgSignal}) {
    FrameMeter plain({.signal = signal}, pool_, GetParam());
    FrameMeter threaded({.signal = signal, .metrics = {.flashes = true}}, three, GetParam());
    EXPECT_EQ(threaded.measure(picture.view()), plain.measure(picture.view()));
    feed(picture.view(), signal, 0, 0.04);
    EXPECT_EQ(threaded.grids()[0].sums, meter_.value().grids()[0].sums);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Flashes, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

TEST(FlashState, StaysUnder16MegabytesForFieldsAtAnyRate) {
  const CodedPicture source = CodedPicture(480, 270).noise(1);
  Picture picture = source.view();
  picture.field_order = FieldOrder::top_first;
  WorkerPool pool(1);
  const InstructionSet set = chosen_instruction_set();
  FrameMeter meter({.metrics = {.flashes = true}}, pool, set);
  const double before = heap_megabytes();
  if (std::isnan(before)) GTEST_SKIP() << "this C library does not report its heap";
  FlashDetector detector(set);
  meter.measure(picture);
  for (int frame = 0; frame < 60; ++frame)
    detector.feed(meter.grids(), kPqSignal, 0.9 + frame / 200.0, 1 / 200.0);
  EXPECT_LT(heap_megabytes() - before, 16.0);
}

TEST(FlashAndSignalMetrics, NeedEveryPixelsColour) {
  WorkerPool pool(1);
  const InstructionSet set = chosen_instruction_set();
  for (const MetricOptions& metrics : {MetricOptions{.flashes = true}, {.signal = true}}) {
    EXPECT_THROW(FrameMeter({.method = Method::luma, .metrics = metrics}, pool, set),
                 std::invalid_argument);
    EXPECT_THROW(FrameMeter({.metrics = metrics, .row_step = 2}, pool, set), std::invalid_argument);
  }
}

}  // namespace
}  // namespace hdrb::test
