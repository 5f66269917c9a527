// What the monitor knows of a channel at one moment.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "programme/events.h"

namespace hdrb {

struct ChannelStatus {
  struct Levels {
    double il;
    double til;
    double ilr;
    double mean_nits;
  };

  std::optional<Levels> levels;       // of the latest frame; nothing while the feed is down
  std::vector<std::string> breached;  // the fields of the limits that it breaches
  uint64_t frames = 0;
  uint64_t missing_frames = 0;
  uint64_t skipped_frames = 0;
  uint64_t gap_ns = 0;
  uint64_t warnings = 0;
  // These start with a zero for every possible key, so that Prometheus sees the first increase.
  std::map<std::pair<JumpDirection, JumpKind>, uint64_t> jumps;
  std::map<std::string, uint64_t> breaches;                // by the limit's field
  std::map<std::pair<CueKind, bool>, uint64_t> junctions;  // by cue, and whether flagged
};

}  // namespace hdrb
