// Simulated senders. Each frame's true time is when it aired, by the receiver's clock.

#include "tool/monitor/feed_clock.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>

namespace hdrb::test {
namespace {

constexpr int64_t kMillisecond = 1'000'000;
constexpr int64_t kSecond = 1000 * kMillisecond;
constexpr int64_t kPeriod = 40 * kMillisecond;
constexpr int64_t kFramesInADay = int64_t{25} * 86400;

struct Receiver {
  explicit Receiver(Delivery delivery) { clock.connect(delivery); }

  // One frame, `wait_ns` after the last, whose timestamp has moved on by `step_ns`.
  void receive(int64_t wait_ns = kPeriod, int64_t step_ns = kPeriod) {
    was_down |= time_ns && wait_ns > clock.longest_silence_ns();
    const std::optional<int64_t> placed =
        clock.place({now_ns += wait_ns, timestamp_ns += step_ns, kPeriod});
    if (!placed) return;
    if (time_ns) {
      const int64_t hole_ns = *placed - *time_ns - kPeriod;
      shortest_step_ns = std::min(shortest_step_ns, *placed - *time_ns);
      uneven_steps += std::abs(hole_ns) > kMillisecond ? 1 : 0;
      gap_ns += hole_ns > kSecond ? hole_ns : 0;
    }
    time_ns = placed;
    ++placed_frames;
  }

  void run(int frames, int64_t wait_ns = kPeriod) {
    for (int frame = 0; frame < frames; ++frame) receive(wait_ns);
  }

  // Its frames are decoded in a millisecond each.
  void receive_segment(int frames, int64_t wait_ns) {
    receive(wait_ns);
    run(frames - 1, kMillisecond);
  }

  [[nodiscard]] int64_t lag_ns() const { return now_ns - time_ns.value(); }

  FeedClock clock;
  int64_t now_ns = 1000 * kSecond;
  int64_t timestamp_ns = 7 * kSecond;
  std::optional<int64_t> time_ns;
  int64_t placed_frames = 0;
  int64_t uneven_steps = 0;
  int64_t shortest_step_ns = kPeriod;
  int64_t gap_ns = 0;
  bool was_down = false;
};

TEST(FeedClock, FollowsADriftingSenderThroughJitterWithEvenSteps) {
  for (const int64_t drift_ppm : {-1000, -30, 0, 30, 1000}) {
    Receiver receiver(Delivery::steady);
    std::mt19937 random(1);
    int64_t aired_ns = receiver.now_ns;
    int64_t worst_ns = 0;
    for (int64_t frame = 0; frame < kFramesInADay / 4; ++frame) {
      aired_ns += kPeriod + kPeriod * drift_ppm / 1'000'000;
      const auto jitter_ns = static_cast<int64_t>(random() % 200) * kMillisecond;
      receiver.receive(std::max<int64_t>(aired_ns + jitter_ns - receiver.now_ns, 0));
      if (frame > 1000) worst_ns = std::max(worst_ns, std::abs(*receiver.time_ns - aired_ns));
    }
    EXPECT_LT(worst_ns, 150 * kMillisecond) << drift_ppm;
    EXPECT_EQ(receiver.uneven_steps, 0) << drift_ppm;
    EXPECT_FALSE(receiver.clock.backlog_ns()) << drift_ppm;
  }
}

TEST(FeedClock, ATimestampThatDoesNotAdvanceIsNoGap) {
  for (const int64_t step_ns : {-3600 * kSecond, int64_t{0}}) {
    Receiver receiver(Delivery::steady);
    receiver.run(50);
    receiver.receive(kPeriod, step_ns);
    receiver.run(50);
    EXPECT_EQ(receiver.uneven_steps, 0) << step_ns;
    EXPECT_EQ(receiver.lag_ns(), 0) << step_ns;
  }
}

TEST(FeedClock, AnOutageIsAGapOfItsTrueLengthWhateverTheTimestampsSay) {
  for (const int64_t step_ns : {8 * kSecond + kPeriod, kPeriod, -60 * kSecond}) {
    Receiver receiver(Delivery::steady);
    receiver.run(50);
    receiver.receive(8 * kSecond + kPeriod, step_ns);
    receiver.run(50);
    EXPECT_EQ(receiver.gap_ns, 8 * kSecond) << step_ns;
    EXPECT_EQ(receiver.uneven_steps, 1) << step_ns;
    EXPECT_FALSE(receiver.clock.backlog_ns()) << step_ns;
  }
}

TEST(FeedClock, FramesThatADecoderHeldThroughAnOutageComeBeforeIt) {
  Receiver receiver(Delivery::steady);
  receiver.run(50);
  const int64_t before_ns = receiver.time_ns.value();
  receiver.receive(8 * kSecond);
  receiver.run(4);
  EXPECT_EQ(receiver.time_ns, before_ns + 5 * kPeriod);
  receiver.receive(kPeriod, 8 * kSecond);
  EXPECT_EQ(receiver.lag_ns(), 0);
}

TEST(FeedClock, FramesThatCatchUpKeepTheirTimes) {
  Receiver receiver(Delivery::steady);
  receiver.run(50);
  receiver.receive(2 * kSecond + kPeriod);
  receiver.run(100, kPeriod / 2);
  EXPECT_EQ(receiver.uneven_steps, 0);
  EXPECT_EQ(receiver.lag_ns(), 0);
}

TEST(FeedClock, FramesThatFallEverFurtherBehindAreABacklog) {
  Receiver receiver(Delivery::steady);
  receiver.run(250, kPeriod * 5 / 4);
  EXPECT_FALSE(receiver.clock.backlog_ns());
  receiver.run(75, kPeriod * 5 / 4);
  EXPECT_GT(receiver.clock.backlog_ns().value_or(0), 3 * kSecond);
  EXPECT_EQ(receiver.uneven_steps, 0);
}

TEST(FeedClock, ASenderThatRunsFastIsHeldToRealTime) {
  Receiver receiver(Delivery::steady);
  receiver.run(10000, kPeriod / 10);
  EXPECT_GE(receiver.lag_ns(), -3 * kSecond);
  EXPECT_GE(receiver.shortest_step_ns, kMillisecond);
}

TEST(FeedClock, TimeGoesOnAcrossConnections) {
  Receiver receiver(Delivery::steady);
  receiver.run(25, kMillisecond);  // ahead of the clock
  receiver.clock.connect(Delivery::steady);
  receiver.receive(kMillisecond, -kSecond);
  EXPECT_GE(receiver.shortest_step_ns, kPeriod - kMillisecond);
  receiver.clock.connect(Delivery::steady);
  receiver.receive(600 * kSecond);
  EXPECT_EQ(receiver.lag_ns(), 0);
}

TEST(FeedClock, SegmentsAreSpreadOverTheTimeInWhichTheyAired) {
  for (const int frames : {25, 150, 250}) {
    Receiver receiver(Delivery::segments);
    const int64_t segment_ns = frames * kPeriod;
    std::mt19937 random(1);
    int64_t listed_ns = receiver.now_ns;
    receiver.receive_segment(3 * frames, 0);
    EXPECT_EQ(receiver.placed_frames, 0);
    for (int segment = 1; segment <= 2000; ++segment) {
      listed_ns += segment_ns + segment_ns / 10'000;
      const int64_t polling_ns = segment % 3 == 2 ? static_cast<int64_t>(random()) % 50 : 0;
      receiver.receive_segment(frames, listed_ns + segment_ns * polling_ns / 100 - receiver.now_ns);
      ASSERT_LT(std::abs(receiver.time_ns.value() - listed_ns), segment_ns * 6 / 10) << segment;
    }
    EXPECT_EQ(receiver.placed_frames, 2000 * frames);
    EXPECT_EQ(receiver.uneven_steps, 0);
    EXPECT_FALSE(receiver.was_down);
    EXPECT_FALSE(receiver.clock.backlog_ns());
    EXPECT_LT(receiver.clock.longest_silence_ns(), 3 * kSecond + 3 * segment_ns);
  }
}

TEST(FeedClock, TheFirstNewSegmentEndsAsItArrivesHoweverManyWereListed) {
  for (const int listed : {1, 2, 3}) {
    Receiver receiver(Delivery::segments);
    receiver.receive_segment(listed * 50, 0);
    receiver.receive_segment(50, 2 * kSecond);
    EXPECT_LT(std::abs(receiver.lag_ns()), 200 * kMillisecond) << listed;
  }
}

TEST(FeedClock, ASegmentAfterAnOutageIsNotDatedByTheOldOnes) {
  Receiver receiver(Delivery::segments);
  receiver.receive_segment(150, 0);
  receiver.receive_segment(50, 2 * kSecond);
  receiver.clock.connect(Delivery::segments);
  receiver.receive_segment(150, 20 * kSecond);
  EXPECT_LT(receiver.clock.longest_silence_ns(), 7 * kSecond);
  receiver.receive_segment(50, 5 * kSecond);
  EXPECT_LT(std::abs(receiver.lag_ns()), 200 * kMillisecond);
}

TEST(FeedClock, ARecordingKeepsItsOwnTimes) {
  Receiver receiver(Delivery::recording);
  receiver.run(50, 0);
  receiver.receive(0, 5 * kSecond + kPeriod);
  EXPECT_EQ(receiver.gap_ns, 5 * kSecond);
  EXPECT_EQ(receiver.lag_ns(), -7 * kSecond);
}

}  // namespace
}  // namespace hdrb::test
