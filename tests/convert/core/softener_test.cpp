#include "convert/softener.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "colour/transfer.h"

namespace hdrb::test {
namespace {

using Shots = std::vector<std::pair<double, double>>;  // seconds, and mean cd/m²

std::vector<double> means_of_shots(const Shots& shots, double rate_hz = 25) {
  std::vector<double> means;
  for (const auto& [seconds, nits] : shots)
    means.insert(means.end(), std::lround(seconds * rate_hz), nits);
  return means;
}

double as_it_is(double nits) { return nits; }

// A flat picture, whose level can only move by whole PQ codes, and clips.
double as_flat_codes(double nits) {
  return pq_eotf(std::round(pq_inverse_eotf(std::min(nits, 1000.0)) * 876) / 876);
}

// Softens a stream of means, and follows the output by BT.2163's formula and with a meter.
struct SoftenedRun {
  SoftenedRun(const std::vector<double>& means, double max_jump_stops,
              double (*output_of)(double) = as_it_is, double rate_hz = 25) {
    Softener softener;
    Programme meter;
    double til = 0.0;
    for (const double mean : means) {
      const FrameTime time{.running_time_ns = to_ns(static_cast<double>(gains.size()) / rate_hz)};
      double rendered_gain = NAN;
      int tries = 0;
      const Softener::Result result =
          softener.feed(time, rate_hz, max_jump_stops, [&](double gain) {
            ++tries;
            rendered_gain = gain;
            return output_of(mean * std::exp2(gain));
          });
      EXPECT_EQ(result.gain_stops, rendered_gain);
      const double nits = output_of(mean * std::exp2(result.gain_stops));
      const double il = std::log2(std::max(nits, 0.005));
      til = gains.empty() ? il : til + (il - til) / ((il >= til ? 22 : 800) * rate_hz / 24 + 1);
      gains.push_back(result.gain_stops);
      excesses.push_back(il - til);
      renderings.push_back(tries);
      if (result.began) begun.push_back(*result.began);
      if (result.ended) ended.push_back(*result.ended);
      note(meter.feed(FrameLight{.mean_nits = nits}, time, {.caps_rate_hz = rate_hz}).events);
    }
    note(meter.finish());
  }

  void note(const Events& events) {
    for (const Event& event : events) {
      const Jump* jump = std::get_if<Jump>(&event);
      if (jump != nullptr && is_step_or_ramp(jump->kind))
        largest_jump_stops = std::max(largest_jump_stops, jump->peak_stops);
    }
  }

  std::vector<double> gains;
  std::vector<double> excesses;  // IL − TIL
  std::vector<int> renderings;
  std::vector<Softening> begun;
  std::vector<Softening> ended;
  double largest_jump_stops = 0.0;
};

TEST(Softening, GivesEachFrameTheHighestGainThatKeepsBothRules) {
  for (const double rate_hz : {25.0, 60.0}) {
    for (const double limit : {0.5, 2.0, 4.0}) {
      const SoftenedRun run(means_of_shots({{1, 2.0}, {15, 200.0}}, rate_hz), limit, as_it_is,
                            rate_hz);
      for (size_t i = 1; i < run.gains.size(); ++i) {
        const double highest = std::min(run.gains[i - 1] + 2 / rate_hz, 0.0);
        ASSERT_LE(run.excesses[i], limit + 1e-9);
        ASSERT_LE(run.gains[i], highest + 1e-6);
        ASSERT_TRUE(run.gains[i] > highest - 1e-6 || run.excesses[i] > limit - 0.02) << i;
      }
      EXPECT_EQ(run.gains.back(), 0.0);
      EXPECT_EQ(std::ranges::count(run.renderings, 1), std::ssize(run.gains) - 1);
    }
  }
}

TEST(Softening, TellsWhenItTakesHoldAndLetsGo) {
  const SoftenedRun run(means_of_shots({{2, 2.0}, {4, 128.0}}), 3);
  ASSERT_EQ(run.begun.size(), 1);
  ASSERT_EQ(run.ended.size(), 1);
  // The frame itself draws TIL up by 1 / (τ + 1) of its step.
  const double gain = 3 * (1 + 24.0 / (22 * 25)) - 6;
  EXPECT_EQ(run.begun[0].frame, 50);
  EXPECT_NEAR(run.begun[0].gain_stops, gain, 0.02);
  EXPECT_NEAR(run.ended[0].lowest_gain_stops, gain, 0.02);
  EXPECT_NEAR(run.ended[0].duration_s, -gain / 2, 0.05);
}

TEST(Softening, NeverDimsASteadyPictureFurther) {
  for (const double dark_nits : {0.02, 0.3, 5.0}) {
    for (const double limit : {0.3, 1.0, 3.0}) {
      const SoftenedRun run(means_of_shots({{1, dark_nits}, {70, 4000.0}}), limit, as_flat_codes);
      EXPECT_TRUE(std::is_sorted(run.gains.begin() + 25, run.gains.end())) << dark_nits << limit;
      EXPECT_LE(std::ranges::max(run.excesses), limit + 1e-9);
      EXPECT_LE(std::ranges::max(run.renderings), 7);
      EXPECT_EQ(run.ended.size(), 1);
    }
  }
}

TEST(Softening, DoesNotPumpOnNoise) {
  std::vector<double> means = means_of_shots({{10, 3.0}, {10, 150.0}});
  std::mt19937 random(1);
  for (double& mean : means) mean *= std::uniform_real_distribution(0.98, 1.02)(random);
  const SoftenedRun run(means, 2);
  EXPECT_EQ(run.begun.size(), 1);
  EXPECT_TRUE(std::is_sorted(run.gains.begin() + 250, run.gains.end()));
}

TEST(Softening, LeavesOpeningsAndDarkerJumpsAlone) {
  for (const double limit : {0.5, 2.0, 4.0}) {
    EXPECT_TRUE(SoftenedRun(means_of_shots({{1, 0.0}, {8, 200.0}, {3, 0.5}}), limit).begun.empty());
    for (const double fade_s : {0.5, 2.0, 10.0}) {
      std::vector<double> means = means_of_shots({{1, 0.0}, {fade_s + 8, 100.0}});
      for (int i = 0; i < fade_s * 25; ++i) means[25 + i] *= std::pow(i / (fade_s * 25), 2.4);
      EXPECT_TRUE(SoftenedRun(means, limit).begun.empty()) << limit << " " << fade_s;
    }
  }
}

TEST(Softening, TakesHoldAfterAnOpening) {
  const SoftenedRun run(means_of_shots({{1, 0.0}, {8, 2.0}, {4, 10.0}}), 1);
  ASSERT_EQ(run.begun.size(), 1);
  EXPECT_EQ(run.begun[0].frame, 225);
}

TEST(Softening, LeavesAMeterNoJumpBeyondTheLimit) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  int softened = 0;
  for (int stream = 0; stream < 60; ++stream) {
    std::vector<double> means(stream % 2 == 0 ? 10 : 0, 0.0);
    for (int shot = 0; shot < 8; ++shot) {
      const double from = means.empty() ? 1.0 : means.back();
      const double to = random() % 8 == 0 ? 0.0 : std::exp2(between(-5, 11));
      const double fade_frames = random() % 2 == 0 ? 1 : between(2, 30);
      for (int i = 1, frames = static_cast<int>(between(1, 70)); i <= frames; ++i)
        means.push_back(std::lerp(from, to, std::min(i / fade_frames, 1.0)));
    }
    const double limit = between(0.5, 6);
    const SoftenedRun run(means, limit, as_flat_codes);
    EXPECT_LE(run.largest_jump_stops, limit + 0.05) << "stream " << stream;
    softened += run.begun.empty() ? 0 : 1;
  }
  EXPECT_GT(softened, 30);
}

}  // namespace
}  // namespace hdrb::test
