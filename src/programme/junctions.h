// Assesses the first seconds of each item, and finds the trim that would clear a flagged junction.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "programme/jumps.h"

namespace hdrb {

// How much of the later item is assessed. Its last depths are known a second later.
constexpr double kJunctionS = 5.0;
constexpr double kLargestTrimStops = 10.0;

// What the viewer has adapted to, and the jumps that are under way.
struct Viewer {
  Adaptation adaptation;
  JumpTracker jumps;
};

class JunctionTracker {
 public:
  // Before the later item's first frame reaches the viewer. `junction` says where and what it is.
  void begin(Junction junction, Viewer viewer, const Conditions& conditions);
  // Call it after `jumps` has had the frame. Adds the junctions whose figures are now known.
  void feed(FrameResult& frame, double rate_hz, const JumpTracker& jumps);
  // Call it after `jumps` has been finished.
  void finish(const JumpTracker& jumps, Events& events);

 private:
  // Enough of a frame to play it again with other light.
  struct Sample {
    double mean_nits;
    double rate_hz;
    double step_s;
    double shown_s;
    bool is_in_item;
  };

  struct OpenJunction {
    Junction junction;
    Viewer before;
    ProgrammeSettings settings;
    double black_floor_nits;
    std::vector<Sample> samples{};
    double elapsed_s = 0.0;
    double assessed_s = 0.0;  // when the last frame that is assessed began
    bool item_has_ended = false;
    std::optional<Tick> end_tick{};  // of the frames that are assessed
    std::optional<Junction::Peak> highest{};
    std::optional<Junction::Peak> deepest{};

    [[nodiscard]] bool covers(const Excursion& excursion) const;
    [[nodiscard]] bool is_flagged_by(const Excursion& excursion) const;
    [[nodiscard]] bool is_flagged_with(double gain_stops) const;
    [[nodiscard]] std::optional<double> smallest_trim_stops() const;
    void add(const std::vector<Excursion>& excursions);
    Junction result();
  };

  std::deque<OpenJunction> open_;  // several, if items are shorter than a second
};

}  // namespace hdrb
