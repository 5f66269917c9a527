// The peak that a tone map takes PQ video to have.
#pragma once

#include <optional>

#include "base/warning.h"
#include "programme/reading.h"

namespace hdrb {

struct SourcePeak {
  double nits;
  std::optional<Warning> warning{};
};

// The declared MaxCLL, or else the mastering peak, or else kAssumedPeakNits.
SourcePeak pq_source_peak(const DeclaredLight& declared);

}  // namespace hdrb
