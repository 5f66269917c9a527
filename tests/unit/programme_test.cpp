// TIL, ILR, the frame-rate rule, jumps and the summary.

#include "programme/programme.h"

#include "record/fields.h"
#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

constexpr uint64_t kMs = 1'000'000;

class Feeder {
 public:
  explicit Feeder(double rate_hz = 25)
      : conditions{.width_px = 16, .height_px = 9, .caps_rate_hz = rate_hz} {}

  FrameResult light(const FrameLight& frame, int count = 1) {
    FrameResult step{};
    for (int i = 0; i < count; ++i) {
      const auto time_ns = static_cast<uint64_t>(frames_++ * 1e9 / conditions.caps_rate_hz);
      step = programme.feed(frame, {time_ns, time_ns, time_ns}, conditions);
      for (const Event& event : step.events) {
        if (const auto* jump = std::get_if<JumpStart>(&event))
          jumps.emplace_back(jump->frame, jump->direction);
      }
    }
    return step;
  }
  Reading level(double il, int count = 1) {
    return light({.mean_nits = std::exp2(il)}, count).reading;
  }
  void picture(const CodedPicture& coded, int count = 1) {
    conditions.width_px = coded.width_px;
    conditions.height_px = coded.height_px;
    light(meter_.measure(coded.view()), count);
  }

  Programme programme;
  Conditions conditions;
  std::vector<std::pair<uint64_t, JumpDirection>> jumps;

 private:
  double frames_ = 0;
  WorkerPool pool_{1};
  FrameMeter meter_{{.metrics = {.distribution = true}}, pool_, chosen_instruction_set()};
};

void expect_reading(const Reading& reading, double til, double ilr) {
  EXPECT_NEAR(reading.til, til, 1e-6);
  EXPECT_NEAR(reading.ilr, ilr, 1e-6);
}

TEST(Adaptation, RisesAt24Hz) {
  Feeder feed(24);
  expect_reading(feed.level(2), 2, 0.5);
  expect_reading(feed.level(8), 2.260870, 0.906149);
  expect_reading(feed.level(8, 23), 5.935440, 0.693322);
}

TEST(Adaptation, FallsAt50Hz) {
  Feeder feed(50);
  feed.level(8);
  expect_reading(feed.level(2), 7.996402, 0.085556);
  expect_reading(feed.level(2, 49), 7.822726, 0.091080);
}

TEST(Adaptation, BlackStandsOnTheFloor) {
  const Reading reading = Feeder().light({.mean_nits = 0}).reading;
  EXPECT_NEAR(reading.il, -7.64386, 1e-5);
  EXPECT_EQ(reading.light.mean_nits, 0);
}

TEST(Adaptation, IlrStaysWithinZeroAndOne) {
  std::mt19937_64 random(1);
  Programme programme;
  for (int i = 0; i < 20000; ++i) {
    const uint64_t time_ns = random() >> random() % 64;
    const double nits = random() % 3 == 0 ? 0 : std::exp2(static_cast<double>(random() % 44) - 30);
    const Reading reading =
        programme
            .feed({.mean_nits = nits}, {time_ns, time_ns, time_ns, random() >> random() % 64},
                  {.width_px = 1, .height_px = 1, .black_floor_nits = 1e-9})
            .reading;
    ASSERT_TRUE(reading.ilr >= 0 && reading.ilr <= 1 && std::isfinite(reading.til))
        << "frame " << i;
  }
  EXPECT_TRUE(std::isfinite(programme.summary().il.value()));
}

TEST(Cadence, FollowsTheRule) {
  const auto second_rate = [](uint64_t time_ns, uint64_t duration_ns, double caps_hz,
                              double forced_hz = 0) {
    Cadence cadence;
    cadence.next({.running_time_ns = 1000 * kMs}, caps_hz, forced_hz);
    return cadence
        .next({.running_time_ns = time_ns, .duration_ns = duration_ns}, caps_hz, forced_hz)
        .hz;
  };
  EXPECT_EQ(second_rate(1041 * kMs, kNoTime, 25), 25);     // rounded timestamps
  EXPECT_EQ(second_rate(1080 * kMs, 40 * kMs, 25), 12.5);  // a dropped frame
  EXPECT_EQ(second_rate(1020 * kMs, kNoTime, 0), 50);
  EXPECT_EQ(second_rate(1000 * kMs, 20 * kMs, 30), 50);  // repeated
  EXPECT_EQ(second_rate(900 * kMs, kNoTime, 30), 30);    // backward
  EXPECT_EQ(second_rate(kNoTime, 1, 30), 30);
  EXPECT_EQ(second_rate(1000 * kMs + 1, 1, 705600000), 25);
  EXPECT_EQ(second_rate(1080 * kMs, 40 * kMs, 25, 60), 60);

  Cadence cadence;
  cadence.next({.duration_ns = 10 * kMs}, 0, 0);
  EXPECT_EQ(cadence.next({}, 0, 0).hz, 100);  // the last rate
}

TEST(Jumps, DarkBrightDarkGivesTwo) {
  Feeder feed;
  feed.level(0, 50);
  feed.level(8, 200);
  feed.level(0, 500);
  EXPECT_EQ(feed.jumps,
            (decltype(feed.jumps){{50, JumpDirection::brighter}, {250, JumpDirection::darker}}));
  EXPECT_EQ(feed.programme.summary().jumps, 2U);
}

TEST(Jumps, HoveringAtAThresholdGivesOne) {
  JumpDetector detector;
  std::string seen;
  for (const double ilr : {0.74, 0.75, 0.74, 0.76, 0.705, 0.76, 0.69, 0.76, 0.24, 0.29, 0.24}) {
    const auto jump = detector.feed(ilr, {});
    seen += jump ? name_of(*jump)[0] : '.';
  }
  EXPECT_EQ(seen, ".b.....bd..");
}

TEST(Summary, OfNothingInventsNothing) {
  EXPECT_EQ(summary_fields(Programme().summary()),
            (Fields{{"frames", uint64_t{0}}, {"duration", uint64_t{0}}, {"jumps", uint64_t{0}}}));
}

TEST(Summary, WeighsFramesByTime) {
  Programme programme;
  programme.feed({.mean_nits = 100}, {.stream_time_ns = 5, .duration_ns = 30 * kMs}, {});
  programme.feed({.mean_nits = 20}, {.stream_time_ns = 7, .duration_ns = 10 * kMs}, {});
  const Summary summary = programme.summary();
  EXPECT_EQ(summary.duration_ns, 40 * kMs);
  EXPECT_NEAR(summary.mean_nits.value(), 80, 1e-9);
  EXPECT_NEAR(summary.il.value(), 6.321928, 1e-6);
  EXPECT_EQ(summary.il_max.value().time_ns, 5U);
  EXPECT_EQ(summary.il_min.value().time_ns, 7U);
}

TEST(Summary, HasPercentilesOfIl) {
  Feeder feed;
  for (int i = 1; i <= 100; ++i) feed.level(i * 37 % 101 / 10.0);
  const Summary summary = feed.programme.summary();
  EXPECT_NEAR(summary.il_p10.value(), 1, kIlTolerance);
  EXPECT_NEAR(summary.il_p50.value(), 5, kIlTolerance);
  EXPECT_NEAR(summary.il_p90.value(), 9, kIlTolerance);
}

TEST(Summary, OnePeakPixelSetsMaxCllButNotTheRobustOne) {
  Feeder feed;
  CodedPicture picture = CodedPicture(32, 18).fill({573, 512, 512});
  feed.picture(picture, 999);
  feed.picture(picture.fill_luma({5, 5, 1, 1}, 940));
  const Summary summary = feed.programme.summary();
  EXPECT_NEAR(summary.max_cll.value().value, 10000, 10);
  EXPECT_EQ(summary.max_cll.value().time_ns, 999 * (40 * kMs));
  EXPECT_NEAR(summary.max_cll_robust_nits.value(), 203.703, 0.2);
  EXPECT_NEAR(summary.max_fall.value().value, (575 * 203.703 + 10000) / 576, 0.2);
  EXPECT_NEAR(summary.max_fall_robust_nits.value(), 203.703, 0.2);
  EXPECT_EQ(summary.content_light_level, "10000:221");
}

Summary summary_of_lit(int width_px, int height_px, const std::vector<Region>& lit_regions) {
  Feeder feed;
  CodedPicture picture(width_px, height_px);
  for (const Region& lit : lit_regions) {
    feed.picture(picture.noise(1, {62, 510, 510}, {68, 514, 514}).fill_luma(lit, 573));
    feed.picture(picture.fill({64, 512, 512}));
    feed.picture(picture.fill_luma(lit, 75));  // a fade
  }
  return feed.programme.summary();
}

TEST(Bars, LetterboxScalesMaxFall) {
  const Summary summary = summary_of_lit(192, 1080, {{0, 138, 192, 804}});
  EXPECT_EQ(summary.active_width_px, 192);
  EXPECT_EQ(summary.active_height_px, 804);
  EXPECT_NEAR(summary.max_fall_active_nits.value() / summary.max_fall.value().value, 1.343, 0.0005);
  EXPECT_NEAR(summary.il_max.value().value, std::log2(203.703 * 804 / 1080), 0.002);
}

TEST(Bars, PillarboxIsFound) {
  const Summary summary = summary_of_lit(1920, 108, {{240, 0, 1440, 108}});
  EXPECT_EQ(summary.active_width_px, 1440);
  EXPECT_EQ(summary.active_height_px, 108);
}

TEST(Bars, AreNotMadeByAWindowADarkSkyOrPartOfAProgramme) {
  for (const std::vector<Region>& lit :
       std::vector<std::vector<Region>>{{{120, 60, 80, 60}},
                                        {{0, 60, 320, 120}},
                                        {{0, 20, 320, 140}, {0, 0, 320, 180}},
                                        {{0, 0, 0, 0}}}) {
    const Summary summary = summary_of_lit(320, 180, lit);
    EXPECT_EQ(summary.active_width_px, 320);
    EXPECT_EQ(summary.active_height_px, 180);
    EXPECT_EQ(summary.max_fall_active_nits, summary.max_fall.value().value);
  }
}

}  // namespace
}  // namespace hdrb::test
