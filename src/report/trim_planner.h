// Finds the trims that clear a schedule's junctions. One trim moves the next junction, so it plays
// the schedule again as it will be, a few seconds behind.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "programme/programme.h"

namespace hdrb {

struct TrimPlan {
  std::vector<double> gains_stops;  // each item's whole gain
  // What a check of the trimmed schedule will find.
  std::vector<Junction> still_flagged;
  uint64_t breaches = 0;
  std::optional<Breach> worst_breach;
};

class TrimPlanner {
 public:
  // `gain_stops` is the item's own, which the light of its frames already includes.
  void begin_item(double gain_stops);
  void feed(const Reading& reading, const Conditions& conditions);
  TrimPlan finish();

 private:
  struct Frame {
    FrameLight light;
    FrameTime time;
    Conditions conditions;
    bool begins_item;
  };

  static Events play(Programme& programme, const Frame& frame, double trim_stops);
  void advance(bool at_end);
  bool choose_trim(bool at_end);
  void note_findings(const Events& events);

  Programme trimmed_;
  std::deque<Frame> waiting_;       // from the start of an item whose trim is not known yet
  std::optional<Programme> trial_;  // runs ahead through those frames, without a trim
  size_t tried_frames_ = 0;
  size_t started_items_ = 0;
  double trim_stops_ = 0.0;  // of the item that `trimmed_` is in
  bool begins_item_ = false;
  TrimPlan plan_;
};

}  // namespace hdrb
