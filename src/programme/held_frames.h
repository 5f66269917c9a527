// Which frames are held: the level stays long enough that a viewer has to make out the picture.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "programme/events.h"

namespace hdrb {

// Counts frames, and each repeat of a still, from the start of a JumpTracker.
using Tick = uint64_t;

constexpr double kHeldS = 1.0;

// A frame is held if the second that starts with it has no black frame, and ends within one stop
// of where it began.
struct HeldLevel {
  Tick tick;
  Place place;
  double ilr;
  double largest_il;   // in that second
  double depth_stops;  // that IL, less the frame's TIL
};

class HeldFrames {
 public:
  // Returns the held frames among those whose second ends as this frame begins.
  std::vector<HeldLevel> feed(const FrameResult& frame, Tick tick);
  // At the end of a stream a quarter of a second will do.
  std::vector<HeldLevel> finish();

  // Whether a frame before `end` is still undecided, and could be held at this depth or lower.
  [[nodiscard]] bool may_reach(double depth_stops, Tick first, Tick end) const;

 private:
  struct Undecided {
    Tick tick;
    Place place;
    double start_s;
    double il;
    double til;
    double ilr;
  };
  struct Level {
    Tick tick;
    double il;
  };

  void decide_until(double end_s, double shortest_s, std::vector<HeldLevel>& held);

  std::deque<Undecided> undecided_;  // a second of frames at most, none of them black
  std::deque<Level> largest_;        // each is brighter than all that follow it
  double now_s_ = 0.0;
  double last_shown_s_ = 0.0;
};

}  // namespace hdrb
