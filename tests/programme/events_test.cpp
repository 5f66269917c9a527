// Gaps, limits, cuts and timecode, from figures that are typed in.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "programme/programme.h"
#include "record/timecode.h"
#include "support/heap.h"

namespace hdrb::test {
namespace {

constexpr uint64_t kFramePeriodNs = 40'000'000;
constexpr uint64_t kOneSecondNs = 1'000'000'000;

// A programme at 25 Hz that keeps its events.
struct Stream {
  FrameResult play(const FrameLight& light, int count = 1, uint64_t duration_ns = kNoTime) {
    FrameResult frame;
    for (int i = 0; i < count; ++i, now_ns += kFramePeriodNs) {
      frame = programme.feed(light, {now_ns, now_ns, now_ns, duration_ns}, conditions);
      events.insert(events.end(), frame.events.begin(), frame.events.end());
    }
    return frame;
  }
  void play_changes(std::initializer_list<double> changes) {
    for (const double change : changes) play({.mean_nits = 10, .picture_change = change});
  }
  template <class Kind>
  std::vector<Kind> finish() {
    for (const Event& event : programme.finish()) events.push_back(event);
    std::vector<Kind> found;
    for (const Event& event : events) {
      if (const auto* wanted = std::get_if<Kind>(&event)) found.push_back(*wanted);
    }
    return found;
  }

  Programme programme;
  Conditions conditions{.width_px = 320, .height_px = 180, .caps_rate_hz = 25};
  uint64_t now_ns = 0;
  Events events;
};

TEST(Gaps, AnOutageWeighsNothingAndTilHoldsThroughIt) {
  Stream broken;
  Stream whole;
  for (Stream* stream : {&broken, &whole}) stream->play({.mean_nits = 1000}, 75);
  broken.now_ns += 10 * kOneSecondNs;
  EXPECT_EQ(broken.play({.mean_nits = 200}, 25).reading.til,
            whole.play({.mean_nits = 200}, 25).reading.til);
  const Summary summary = broken.programme.summary();
  EXPECT_NEAR(summary.mean_nits.value(), 800, 1e-9);
  EXPECT_EQ(summary.duration_ns, 4 * kOneSecondNs);
  EXPECT_EQ(summary.gap_duration_ns, 10 * kOneSecondNs);
  EXPECT_EQ(summary.missing_frames, 0U);
  EXPECT_EQ(broken.finish<Gap>().at(0).frame, 75U);
}

TEST(Gaps, BeginJustOverOneSecondAndShorterHolesAreMissingFrames) {
  Stream stream;
  for (const uint64_t hole_ns : {3 * kFramePeriodNs, kOneSecondNs, kOneSecondNs + 1}) {
    stream.play({.mean_nits = 1});
    stream.now_ns += hole_ns;
  }
  stream.play({.mean_nits = 1});
  EXPECT_EQ(stream.programme.summary().missing_frames, 3U + 25U);
  EXPECT_EQ(stream.programme.summary().gaps, 1U);
}

TEST(Gaps, AHeldPictureIsNone) {
  Stream stream;
  stream.play({.mean_nits = 1}, 1, 5 * kOneSecondNs);
  stream.now_ns = 5 * kOneSecondNs;
  stream.play({.mean_nits = 1});
  EXPECT_EQ(stream.programme.summary().gaps + stream.programme.summary().missing_frames, 0U);
}

TEST(Gaps, SlowMotionHasNone) {
  Programme programme;
  for (uint64_t frame = 0; frame < 3; ++frame) {
    programme.feed({.mean_nits = 1}, {frame * kFramePeriodNs, 0, frame * 2 * kOneSecondNs},
                   {.width_px = 1, .height_px = 1, .caps_rate_hz = 25});
  }
  EXPECT_EQ(programme.summary().gaps + programme.summary().missing_frames, 0U);
}

TEST(Gaps, AreFoundWithoutARateOrDurations) {
  Stream stream;
  stream.conditions.caps_rate_hz = 0;
  stream.play({.mean_nits = 1}, 3);
  stream.now_ns += 2 * kOneSecondNs;
  stream.play({.mean_nits = 1});
  EXPECT_EQ(stream.programme.summary().gap_duration_ns, 2 * kOneSecondNs);
}

TEST(Limits, AreReadAsPeopleTypeThem) {
  EXPECT_EQ(limits_text(parse_limits(" Mean-Luminance = 5 .. 160, IL=-2.., p99.50=..1e3,"
                                     "max-rgb=Declared,jump=4,")),
            "mean-luminance=5..160,il=-2..,p99.5=1000,max-rgb=declared,jump=4");
  EXPECT_THAT(parse_limits("none"), testing::IsEmpty());
}

TEST(Limits, AMistypedOneListsTheFields) {
  for (const char* text :
       {"luminance=5", "il", "il=", "il=..", "il=x", "il=nan", "il=5...9", "il=9..5", "max-rgb=1,5",
        "il=declared", "jump=1..4", "jump=-1", "p101=1", "il=1;til=2"}) {
    EXPECT_THAT([&] { parse_limits(text); },
                testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("mean-max-rgb, ")))
        << text;
  }
}

TEST(Limits, DeclaredIsTheStreamsOwnAndWarnsOnceWithoutIt) {
  Stream stream;
  stream.conditions.programme.limits = parse_limits("max-rgb=declared,mean-max-rgb=declared");
  const FrameLight light{.mean_nits = 100, .max_rgb_nits = 900, .mean_max_rgb_nits = 450};
  EXPECT_EQ(stream.play(light).warnings.size(), 2U);
  EXPECT_THAT(stream.play(light).warnings, testing::IsEmpty());
  stream.conditions.declared = {.max_cll_nits = 1000, .max_fall_nits = 400};
  EXPECT_THAT(stream.play(light).reading.alarms.breached, testing::ElementsAre("mean-max-rgb"));
  EXPECT_EQ(stream.finish<Breach>().at(1).limit, 400);
}

TEST(Limits, OneThatIsTakenAwayEndsItsBreachAndOneThatStaysKeepsIt) {
  Stream stream;
  stream.conditions.programme.limits = parse_limits("il=1,til=1");
  stream.play({.mean_nits = 100}, 5);
  stream.conditions.programme.limits = parse_limits("til=1");
  stream.play({.mean_nits = 100}, 5);
  const std::vector<Breach> breaches = stream.finish<Breach>();
  ASSERT_EQ(breaches.size(), 4U);
  EXPECT_EQ(to_ns(breaches[2].duration_s), 5 * kFramePeriodNs);
  EXPECT_EQ(to_ns(breaches[3].duration_s), 10 * kFramePeriodNs);
}

TEST(Limits, BreachesAndCutsWithoutEndTakeNoMemory) {
  Stream stream;
  stream.conditions.programme.limits = parse_limits("mean-luminance=100,jump=3");
  const auto heap_after = [&](int pairs) {
    for (int i = 0; i < pairs; ++i) {
      stream.play({.mean_nits = 1, .picture_change = i % 3 == 0 ? 0.5 : 0.0});
      stream.play({.mean_nits = 1000, .picture_change = 0.0});
      stream.events.clear();
    }
    return heap_megabytes();
  };
  const double early_mb = heap_after(1000);
  EXPECT_FALSE(heap_after(20000) > early_mb + 0.1);
  EXPECT_GT(stream.programme.summary().breaches, 21000U);
}

TEST(Junctions, ACueOnEveryFrameTakesNoMemory) {
  Programme programme;
  const Conditions conditions{.width_px = 1, .height_px = 1, .caps_rate_hz = 25};
  uint64_t now_ns = 0;
  ptrdiff_t junctions = 0;
  const auto heap_after = [&](int frames) {
    for (int i = 0; i < frames; ++i, now_ns += kFramePeriodNs) {
      const FrameResult frame =
          programme.feed({.mean_nits = 10}, {.running_time_ns = now_ns, .cue = Cue()}, conditions);
      junctions += std::ranges::count_if(
          frame.events, [](const Event& event) { return std::holds_alternative<Junction>(event); });
    }
    return heap_megabytes();
  };
  const double early_mb = heap_after(100);
  EXPECT_FALSE(heap_after(400) > early_mb + 0.1);
  EXPECT_EQ(junctions, 500 - 1 - 25);  // each waits for the second that follows it
}

TEST(Shots, BeginAtCutsAndNotAtFlashesOrFastMotion) {
  Stream stream;
  stream.play_changes({0, 0.001, 0.001, 0.2, 0.001, 0.001, 0.001});  // a cut at 3
  stream.play_changes({0.3, 0.3, 0.001, 0.001, 0.001});              // a flash
  stream.play_changes({0.02, 0.04, 0.06, 0.07, 0.06, 0.04, 0.02});   // a pan
  stream.play_changes({0.001, 0.001, 0.2});                          // a cut at the last frame
  EXPECT_EQ(stream.programme.summary().shots, 3U);
  EXPECT_THAT(stream.finish<Shot>(), testing::ElementsAre(testing::Field(&Shot::frames, 3U),
                                                          testing::Field(&Shot::frames, 18U),
                                                          testing::Field(&Shot::frames, 1U)));
}

TEST(Timecode, DropFrameSkipsTwoNumbersExceptEveryTenthMinute) {
  const auto next = [](const char* text, unsigned timebase) {
    return timecode_text(next_timecode(parse_timecode(text).value(), timebase));
  };
  EXPECT_EQ(next("01:00:59;29", 30), "01:01:00;02");
  EXPECT_EQ(next("01:00:59;59", 60), "01:01:00;04");
  EXPECT_EQ(next("01:09:59;29", 30), "01:10:00;00");
  EXPECT_EQ(next("23:59:59:24", 25), "00:00:00:00");
  for (const char* text : {"", "10:00:00", "1:00:00:00", "10:00:00:00 ", "=1+1", "10;00:00:00"})
    EXPECT_FALSE(parse_timecode(text)) << text;
}

}  // namespace
}  // namespace hdrb::test
