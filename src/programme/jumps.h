// Finds jumps, and follows each to its end.
#pragma once

#include <array>
#include <optional>

#include "programme/events.h"

namespace hdrb {

class JumpDetector {
 public:
  // A jump as ILR reaches a threshold, and no other that way until ILR has come back by 0.05.
  std::optional<JumpDirection> feed(double ilr, const JumpThresholds& thresholds);

  [[nodiscard]] bool is_in_jump(JumpDirection direction) const {
    return direction == JumpDirection::brighter ? in_brighter_ : in_darker_;
  }

 private:
  bool in_brighter_ = false;
  bool in_darker_ = false;
};

class JumpTracker {
 public:
  // Before the first frame: the viewer has been watching light at this level.
  void set_previous_il(double il) { previous_il_ = il; }

  // Adds its events and its alarm to the frame's result.
  void feed(FrameResult& frame, const JumpThresholds& thresholds);
  // Ends the jumps that are in progress.
  void finish(Events& events);

  // The jump so far, if there is one.
  [[nodiscard]] const std::optional<Jump>& in_progress(JumpDirection direction) const {
    return jumps_[static_cast<size_t>(direction)];
  }

 private:
  Jump start_jump(const FrameResult& frame, JumpDirection direction);

  JumpDetector detector_;
  // One for each direction: with thresholds close to 0.5 they can overlap.
  std::array<std::optional<Jump>, 2> jumps_;
  std::optional<double> previous_il_;
  double previous_shown_s_ = 0.0;
  bool awaits_opening_ = false;
};

}  // namespace hdrb
