#include "programme/cadence.h"

#include <cmath>
#include <utility>

namespace hdrb {
namespace {

// Containers round timestamps, often to a millisecond.
constexpr double kRoundingS = 1.5e-3;
constexpr double kShortestGapS = 1.0;
constexpr double kShortestStillS = 0.1;

bool is_plausible(double hz) { return hz >= 0.1 && hz <= 1000.0; }

// 0 if it has none.
double duration_s(const FrameTime& time) {
  return time.duration_ns != kNoTime ? to_seconds(time.duration_ns) : 0.0;
}

}  // namespace

void Cadence::find_hole(const FrameTime& time, Timing& timing) const {
  if (previous_covers_s_ == 0.0 || !is_usable_step(previous_running_time_ns_, time.running_time_ns))
    return;
  // In slow motion, running time stretches although each frame follows the one before.
  const double timestamp_step_s =
      std::abs(to_seconds(time.timestamp_ns) - to_seconds(previous_timestamp_ns_));
  if (std::abs(timestamp_step_s - previous_covers_s_) <= kRoundingS) return;

  const uint64_t step_ns = time.running_time_ns - previous_running_time_ns_;
  const uint64_t hole_ns = step_ns - std::min(step_ns, to_ns(previous_covers_s_));
  if (to_seconds(hole_ns) > kShortestGapS) {
    timing.gap_ns = hole_ns;
  } else {
    timing.missing_frames = std::llround(to_seconds(hole_ns) * previous_fixed_hz_);
  }
}

std::optional<double> Cadence::known_rate_hz(const FrameTime& time, double caps_hz,
                                             const Timing& timing) const {
  if (timing.gap_ns > 0 || timing.follows_break) {
    if (last_hz_ > 0.0) return last_hz_;
  } else if (!previous_was_still_ &&
             is_usable_step(previous_running_time_ns_, time.running_time_ns)) {
    const auto step_ns = static_cast<double>(time.running_time_ns - previous_running_time_ns_);
    const bool as_caps = caps_hz > 0.0 && caps_hz <= 1000.0 &&
                         std::abs(step_ns - kNsPerSecond / caps_hz) <= kRoundingS * kNsPerSecond;
    return as_caps ? caps_hz : kNsPerSecond / step_ns;
  }
  const double duration_hz =
      duration_s(time) > 0.0 ? kNsPerSecond / static_cast<double>(time.duration_ns) : 0.0;
  for (const double hz : {duration_hz, caps_hz, last_hz_}) {
    if (is_plausible(hz)) return hz;
  }
  return std::nullopt;
}

Cadence::Timing Cadence::next(const FrameTime& time, double caps_hz, double forced_hz) {
  Timing timing;
  if (const std::optional<uint64_t> gap_ns = std::exchange(break_ns_, std::nullopt)) {
    timing.follows_break = true;
    timing.gap_ns = *gap_ns;
  } else {
    find_hole(time, timing);
  }
  timing.missing_frames += time.lost_frames;
  const bool forced = forced_hz > 0.0;
  const bool first = !std::exchange(started_, true);
  const double caps_period_s = caps_hz > 0.0 && caps_hz <= 1000.0 ? 1.0 / caps_hz : 0.0;
  const bool is_still = !forced && duration_s(time) > kShortestStillS + kRoundingS &&
                        std::abs(duration_s(time) - caps_period_s) > kRoundingS;
  const std::optional<double> hz = forced ? forced_hz : known_rate_hz(time, caps_hz, timing);
  timing.step_s = previous_was_still_ ? previous_covers_s_ : 1.0 / hz.value_or(kFallbackHz);
  previous_was_still_ = is_still;
  if (is_still) {
    timing.hz = last_hz_ = kStillHz;
    timing.repeats = std::llround(duration_s(time) * kStillHz);
  } else if (hz) {
    timing.hz = last_hz_ = *hz;
  } else {
    // TIL does not use the first frame's rate, and the second frame's timestamp may yet give one.
    timing.guessed = !first || time.running_time_ns == kNoTime;
  }

  previous_covers_s_ = duration_s(time) >= 1e-3 ? duration_s(time)
                       : caps_period_s > 0.0    ? caps_period_s
                       : last_hz_ > 0.0         ? 1.0 / last_hz_
                                                : 0.0;
  previous_fixed_hz_ = is_plausible(caps_hz) && !forced ? caps_hz : 0.0;
  previous_running_time_ns_ = time.running_time_ns;
  previous_timestamp_ns_ = time.timestamp_ns;

  const double period_s = 1.0 / timing.hz;
  const bool lasts_a_period =
      forced || previous_covers_s_ == 0.0 || std::abs(previous_covers_s_ - period_s) <= kRoundingS;
  timing.shown_s = lasts_a_period ? period_s : previous_covers_s_;
  return timing;
}

}  // namespace hdrb
