// A finished analysis, in memory that does not grow with the programme's length.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "record/log_format.h"
#include "report/timeline.h"

namespace hdrb {

struct PlaylistItem {
  std::string name;
  Place start;  // in the schedule
  Summary summary;
};

// Where one item of a playlist ends and the next begins. `to` is the index of the later item.
struct Junction {
  struct Peak {
    Place place;
    double stops;  // IL − TIL
    double ilr;
  };

  size_t to;
  double til_before;
  std::optional<Peak> peak{};  // nothing if the item is black for its first seconds
  double excess_stops = 0.0;
};

struct Findings {
  static constexpr size_t kMaxSignals = 8;
  static constexpr size_t kMaxEventsOfAKind = 500;
  static constexpr size_t kMaxShots = 3000;

  // Keeps the event if it is among the largest, longest or brightest of its kind.
  void add(const Event& event);

  std::string source;
  Part part;
  std::vector<Conditions> signals;  // in the order of their first frames
  Summary summary;
  Timeline timeline;
  std::vector<Jump> largest_jumps;  // steps and ramps by their peaks, and then the other kinds
  std::vector<Breach> longest_breaches;
  std::vector<Gap> longest_gaps;
  std::vector<Shot> brightest_shots;
  std::vector<PlaylistItem> items;  // these two only for a playlist
  std::vector<Junction> junctions;
  std::vector<Warning> warnings;
  bool is_excerpt = false;                // the user chose a stretch of time
  std::optional<std::string> incomplete;  // why this is not the whole source
};

}  // namespace hdrb
