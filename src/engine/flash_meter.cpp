#include "engine/flash_meter.h"

#include <cmath>
#include <utility>

#include "programme/figures.h"

namespace hdrb {

void FlashMeter::measure(std::span<const LightGrid> grids, const FrameTime& time,
                         const Conditions& conditions, MetricValues& metrics) {
  constexpr double kSameTimeS = 0.002;
  const Cadence::Timing timing =
      cadence_.next(time, conditions.caps_rate_hz, conditions.forced_rate_hz);
  const uint64_t before_ns = std::exchange(running_time_ns_, time.running_time_ns);
  const bool is_timed =
      conditions.forced_rate_hz == 0.0 && is_usable_step(before_ns, time.running_time_ns);
  const double step_s = is_timed ? to_seconds(time.running_time_ns - before_ns) : 1.0 / timing.hz;
  const double stream_s = time.stream_time_ns != kNoTime ? to_seconds(time.stream_time_ns) : 0.0;
  if (!clock_s_ || timing.gap_ns > 0) {
    detector_.restart();
    clock_s_ = stream_s;
  } else {
    // The clock keeps to the stream time where it can, so that it is the same in a part of a scan
    // as in the whole.
    *clock_s_ += step_s;
    if (time.stream_time_ns != kNoTime && std::abs(stream_s - *clock_s_) <= kSameTimeS)
      clock_s_ = stream_s;
  }
  const FlashAreas areas = detector_.feed(grids, conditions.signal, *clock_s_, timing.shown_s);
  metrics.emplace_back(kFlashArea, areas.luminance);
  metrics.emplace_back(kRedFlashArea, areas.red);
}

}  // namespace hdrb
