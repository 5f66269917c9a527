#include <gmock/gmock.h>

#include "pixels/strip.h"
#include "support/sorted_metrics.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

class SceneStatistics : public OnEachInstructionSet {
 protected:
  void check(const CodedPicture& picture, const Region& active, const Signal& signal = kPqSignal) {
    const FrameLight light =
        measure(picture.view(), {.signal = signal, .metrics = {.st2094_40 = true}});
    expect_scene_statistics({light.metrics.begin(), light.metrics.end()},
                            sorted_scene_statistics(picture.view(), signal, active));
    EXPECT_TRUE(agrees(light, reference::measure(picture.view(), signal)));
  }

  static CodedPicture noise_within(int width, int height, const Region& active) {
    const CodedPicture noise =
        CodedPicture(width, height, k444).noise(1, {300, 480, 480}, {700, 540, 540});
    return CodedPicture(width, height, k444).paint([&](int c, int x, int y) {
      const bool inside =
          x >= active.x && x < active.right() && y >= active.y && y < active.bottom();
      return inside ? noise.at(c, x, y) : c == 0 ? 64 : 512;
    });
  }
};

TEST_P(SceneStatistics, MatchSorting) {
  const Region whole{0, 0, kStripPx + 33, kBandRows + 3};
  const CodedPicture picture = CodedPicture(whole.width, whole.height).noise(1);
  check(picture, whole);
  check(picture, whole, {.matrix = Matrix::ictcp});
  check(CodedPicture(99, 40).noise(2, {64, 511, 511}, {90, 513, 513}), {0, 0, 99, 40});
  for (int width = 1; width <= 35; ++width)
    check(noise_within(width, 3, {0, 0, width, 3}), {0, 0, width, 3});
}

TEST_P(SceneStatistics, CountPixelsUpTo100Nits) {
  // Code 509 is 99.9 cd/m², and 510 is 101.
  check(CodedPicture(40, 10).fill({510, 512, 512}).fill_luma({0, 0, 10, 10}, 509), {0, 0, 40, 10});
}

TEST_P(SceneStatistics, LeaveOutEachPicturesOwnBars) {
  const int width = kStripPx + 101;
  const Region letterbox{0, 10, width, 50};
  const Region pillarbox{131, 0, width - 131 - 132, 70};
  for (const Region& active : {letterbox, letterbox, pillarbox, pillarbox, Region{0, 0, width, 70}})
    check(noise_within(width, 70, active), active);
  check(noise_within(width, 70, letterbox).fill_luma({200, 62, 400, 5}, 900), letterbox);
  check(noise_within(8, 8, {0, 0, 8, 8}), {0, 0, 8, 8});
}

TEST_P(SceneStatistics, DoNotDependOnThreadsOrOnEarlierPictures) {
  const CodedPicture picture = noise_within(90, 400, {0, 50, 90, 300});
  const MeterConfig config{.metrics = {true, true, true, true}};
  const FrameLight first = measure(picture.view(), config);
  WorkerPool pool(3);
  FrameMeter meter(config, pool, GetParam());
  meter.measure(noise_within(400, 90, {60, 0, 280, 90}).view());
  for (int repeat = 0; repeat < 2; ++repeat) EXPECT_EQ(meter.measure(picture.view()), first);
}

TEST_P(SceneStatistics, AreRefusedWhereTheyWouldBeWrong) {
  const auto refuses = [&](MeterConfig config, const char* cause) {
    config.metrics.st2094_40 = true;
    EXPECT_THAT([&] { measure(CodedPicture(2, 2).view(), config); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(cause)));
  };
  refuses({.signal = kHlgSignal}, "only for PQ");
  refuses({.method = Method::luma}, "R, G and B");
  refuses({.row_step = 2}, "every pixel");
}

INSTANTIATE_TEST_SUITE_P(Each, SceneStatistics, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
