// Finds jumps, and follows each to its end.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "programme/events.h"
#include "programme/held_frames.h"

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

// How far one frame lies from the level that the eye has adapted to, as jumps are sized.
struct Excursion {
  Tick tick;
  Place place;
  JumpDirection direction;  // brighter is any frame's IL − TIL, and darker a held frame's depth
  double stops;
  double ilr;
  bool is_new_peak;  // it takes a step or a ramp beyond its peak so far
};

class JumpTracker {
 public:
  // Before the first frame: the viewer has been watching light at this level.
  void set_previous_il(double il) { previous_il_ = il; }

  // Adds its events and its alarm to the frame's result.
  void feed(FrameResult& frame, const JumpThresholds& thresholds);
  // Ends the jumps that are in progress.
  void finish(Events& events);

  // The steps and ramps in progress that cannot become another kind, with their peaks so far.
  [[nodiscard]] std::vector<const Jump*> certain_jumps() const;
  // Those that the last feed() or finish() found. A depth is known a second after its frame.
  [[nodiscard]] const std::vector<Excursion>& excursions() const { return excursions_; }
  [[nodiscard]] Tick next_tick() const { return next_tick_; }

 private:
  struct OpenJump {
    Jump jump;
    JumpKind kind_at_start;
    Tick first_tick;
    Tick end_tick = std::numeric_limits<Tick>::max();
    // A step that ends an opening is sized from this, where it is above TIL.
    double lowest_base_il = -std::numeric_limits<double>::infinity();
    bool is_held = false;  // a darker jump has a held frame beyond the threshold

    [[nodiscard]] bool has_ended() const { return end_tick != std::numeric_limits<Tick>::max(); }
  };

  [[nodiscard]] bool cuts_opening(const FrameResult& frame, const JumpThresholds& thresholds) const;
  [[nodiscard]] bool steps(const FrameResult& frame) const;
  void start_jump(FrameResult& frame, JumpDirection direction, bool ends_opening);
  void add_frame(FrameResult& frame);
  void add_held_levels(const std::vector<HeldLevel>& levels);
  void report_ended_jumps(Events& events);

  JumpDetector detector_;
  HeldFrames held_frames_;
  // With thresholds close to 0.5 a brighter and a darker jump can overlap. With a short fall-tau a
  // darker one may also wait here, ended, until its last second shows what it held.
  std::vector<OpenJump> open_;
  std::vector<Excursion> excursions_;
  Tick next_tick_ = 0;
  double darker_threshold_stops_ = 0.0;
  std::optional<double> previous_il_;
  double previous_shown_s_ = 0.0;
  double calm_s_ = 0.0;  // since the last black frame or move of a stop
  bool previous_was_black_ = false;
  bool awaits_opening_ = false;
};

}  // namespace hdrb
