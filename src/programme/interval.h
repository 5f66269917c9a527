// Several frames as one message, with their extremes, so that no spike is hidden.
#pragma once

#include <algorithm>

#include "programme/events.h"

namespace hdrb {

struct Interval {
  Reading last{};
  uint64_t frames = 0;
  double length_s = 0.0;
  double il_min = 0.0;
  double il_max = 0.0;
  double ilr_min = 0.0;
  double ilr_max = 0.0;

  void add(const FrameResult& result) {
    last = result.reading;
    const bool first = frames++ == 0;
    length_s += result.weight_s;
    il_min = first ? last.il : std::min(il_min, last.il);
    il_max = first ? last.il : std::max(il_max, last.il);
    ilr_min = first ? last.ilr : std::min(ilr_min, last.ilr);
    ilr_max = first ? last.ilr : std::max(ilr_max, last.ilr);
  }

  // The margin lets 30 frames of 33,333,333 ns fill a second.
  [[nodiscard]] bool fills(uint64_t interval_ns) const {
    return length_s * kNsPerSecond * (1.0 + 1e-6) >= static_cast<double>(interval_ns);
  }
};

}  // namespace hdrb
