#include "programme/cadence.h"

#include <cmath>
#include <utility>

namespace hdrb {

Cadence::Rate Cadence::next(const FrameTime& time, double caps_hz, double forced_hz) {
  // Containers round timestamps, often to a millisecond.
  constexpr double kRoundingNs = 1.5e6;

  const uint64_t now_ns = time.running_time_ns;
  const uint64_t before_ns = std::exchange(previous_ns_, now_ns);
  const bool first = !std::exchange(started_, true);
  const auto use = [this](double hz) { return Rate{last_hz_ = hz, false}; };
  const auto plausible = [](double hz) { return hz >= 0.1 && hz <= 1000.0; };

  if (forced_hz > 0.0) return use(forced_hz);
  if (is_usable_step(before_ns, now_ns)) {
    const auto step_ns = static_cast<double>(now_ns - before_ns);
    const bool as_caps = caps_hz > 0.0 && caps_hz <= 1000.0 &&
                         std::abs(step_ns - kNsPerSecond / caps_hz) <= kRoundingNs;
    return use(as_caps ? caps_hz : kNsPerSecond / step_ns);
  }
  const bool has_duration = time.duration_ns != kNoTime && time.duration_ns > 0;
  const double duration_hz =
      has_duration ? kNsPerSecond / static_cast<double>(time.duration_ns) : 0.0;
  for (const double hz : {duration_hz, caps_hz, last_hz_}) {
    if (plausible(hz)) return use(hz);
  }
  // A first frame cannot have a step, and TIL does not use its rate: the next frame will tell.
  return {kFallbackHz, !first || now_ns == kNoTime};
}

}  // namespace hdrb
