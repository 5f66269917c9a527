// A finished analysis, in memory that does not grow with the programme's length.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "record/log_format.h"
#include "report/timeline.h"
#include "spec/checklist.h"

namespace hdrb {

// Ranks the breaches of unlike fields: by whether it is flashing, which can do harm, then by the
// stops that it goes beyond its bound, and then by its nanoseconds.
std::tuple<bool, double, uint64_t> severity(const Breach& breach);

struct Findings {
  static constexpr size_t kMaxSignals = 8;
  static constexpr size_t kMaxEventsOfAKind = 500;
  static constexpr size_t kMaxShots = 3000;
  static constexpr size_t kMaxItems = 10000;

  // Keeps the event if it is among the worst, longest or brightest of its kind.
  void add(const Event& event);

  std::string source;
  Part part;
  std::vector<Conditions> signals;  // in the order of their first frames
  Summary summary;
  Timeline timeline;
  std::vector<Jump> largest_jumps;  // steps and ramps by their peaks, and then the other kinds
  std::vector<Breach> worst_breaches;
  std::vector<Gap> longest_gaps;
  std::vector<Shot> brightest_shots;
  // Of a playlist, or a stream with cues: the first items, and the junctions between them.
  std::vector<Item> items;
  std::vector<Junction> junctions;
  uint64_t item_count = 0;
  bool is_playlist = false;
  std::optional<Checklist> checklist;
  std::vector<Warning> warnings;
  bool is_excerpt = false;                // the user chose a stretch of time
  std::optional<std::string> incomplete;  // why this is not the whole source
};

}  // namespace hdrb
