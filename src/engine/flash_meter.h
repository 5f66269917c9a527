// Gives a FlashDetector the times at which pictures are shown, and restarts it after a gap.
#pragma once

#include <optional>
#include <span>

#include "measure/flash_detector.h"
#include "programme/cadence.h"
#include "programme/reading.h"

namespace hdrb {

class FlashMeter {
 public:
  explicit FlashMeter(InstructionSet set) : detector_(set) {}

  // Adds the two areas to `metrics`.
  void measure(std::span<const LightGrid> grids, const FrameTime& time,
               const Conditions& conditions, MetricValues& metrics);

 private:
  FlashDetector detector_;
  Cadence cadence_;
  std::optional<double> clock_s_;
  uint64_t running_time_ns_ = kNoTime;
};

}  // namespace hdrb
