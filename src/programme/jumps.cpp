#include "programme/jumps.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hdrb {

std::optional<JumpDirection> JumpDetector::feed(double ilr, const JumpThresholds& thresholds) {
  constexpr double kHysteresis = 0.05;
  if (ilr <= thresholds.ilr_high - kHysteresis) in_brighter_ = false;
  if (ilr >= thresholds.ilr_low + kHysteresis) in_darker_ = false;
  if (!in_brighter_ && ilr >= thresholds.ilr_high) {
    in_brighter_ = true;
    return JumpDirection::brighter;
  }
  if (!in_darker_ && ilr <= thresholds.ilr_low) {
    in_darker_ = true;
    return JumpDirection::darker;
  }
  return std::nullopt;
}

bool JumpTracker::steps(const FrameResult& frame) const {
  constexpr double kSmallestStepStops = 1.0;
  const double il = frame.reading.il;
  return std::abs(il - previous_il_.value_or(il)) >= kSmallestStepStops;
}

// TIL takes seconds to climb from black, so a cut in that time would be lost in the opening.
bool JumpTracker::cuts_opening(const FrameResult& frame, const JumpThresholds& thresholds) const {
  constexpr double kCalmS = 0.25;
  const Reading& reading = frame.reading;
  const auto is_opening = [](const OpenJump& open) { return open.jump.kind == JumpKind::opening; };
  return std::ranges::any_of(open_, is_opening) && lasts(calm_s_, kCalmS) &&
         reading.il - std::max(reading.til, previous_il_.value_or(reading.il)) >=
             stops_at_response(thresholds.ilr_high);
}

void JumpTracker::start_jump(FrameResult& frame, JumpDirection direction, bool ends_opening) {
  const Reading& reading = frame.reading;
  const bool opens = direction == JumpDirection::brighter && std::exchange(awaits_opening_, false);
  const JumpKind kind = opens                          ? JumpKind::opening
                        : ends_opening || steps(frame) ? JumpKind::step
                                                       : JumpKind::ramp;
  OpenJump open{.jump = {}, .kind_at_start = kind, .first_tick = next_tick_};
  if (ends_opening) open.lowest_base_il = previous_il_.value_or(reading.til);
  const JumpStart start{frame.place, reading, direction,
                        reading.il - std::max(reading.til, open.lowest_base_il)};
  open.jump = {start, kind, frame.place, start.stops, reading.il, reading.ilr, 0.0};
  open_.push_back(std::move(open));
  frame.events.emplace_back(start);
}

void JumpTracker::add_frame(FrameResult& frame) {
  Reading& reading = frame.reading;
  Excursion rise{next_tick_,  frame.place, JumpDirection::brighter, reading.il - reading.til,
                 reading.ilr, false};
  bool is_in_opening = false;
  for (OpenJump& open : open_) {
    if (open.has_ended()) continue;
    Jump& jump = open.jump;
    const bool is_brighter = jump.direction == JumpDirection::brighter;
    const double stops = reading.il - std::max(reading.til, open.lowest_base_il);
    const bool is_new_peak =
        open.first_tick == next_tick_ ||
        (is_brighter ? stops > jump.peak_stops : stops < jump.peak_stops && !open.is_held);
    if (is_new_peak) {
      jump.peak = frame.place;
      jump.peak_stops = stops;
      jump.peak_il = reading.il;
      jump.peak_ilr = reading.ilr;
    }
    if (is_brighter) {
      rise.stops = stops;
      rise.is_new_peak = is_new_peak;
      is_in_opening = jump.kind == JumpKind::opening;
    } else if (frame.is_black && !open.is_held) {
      jump.kind = JumpKind::black;
    }
    reading.alarms.jump_kind = jump.kind;
    reading.alarms.jump_peak_stops = jump.peak_stops;
  }
  if (!is_in_opening && !frame.is_black) excursions_.push_back(std::move(rise));
}

void JumpTracker::add_held_levels(const std::vector<HeldLevel>& levels) {
  for (const HeldLevel& level : levels) {
    bool is_new_peak = false;
    for (OpenJump& open : open_) {
      Jump& jump = open.jump;
      const bool is_deeper = open.is_held ? level.depth_stops < jump.peak_stops
                                          : level.depth_stops <= darker_threshold_stops_;
      if (jump.direction != JumpDirection::darker || level.tick < open.first_tick ||
          level.tick >= open.end_tick || !is_deeper)
        continue;
      is_new_peak = open.is_held = true;
      jump.kind = open.kind_at_start;
      jump.peak = level.place;
      jump.peak_stops = level.depth_stops;
      jump.peak_il = level.largest_il;
      jump.peak_ilr = level.ilr;
    }
    excursions_.push_back({level.tick, level.place, JumpDirection::darker, level.depth_stops,
                           level.ilr, is_new_peak});
  }
}

void JumpTracker::report_ended_jumps(Events& events) {
  for (auto open = open_.begin(); open != open_.end();) {
    Jump& jump = open->jump;
    const bool is_darker = jump.direction == JumpDirection::darker;
    const double depth_stops = open->is_held ? jump.peak_stops : darker_threshold_stops_;
    if (!open->has_ended() ||
        (is_darker && held_frames_.may_reach(depth_stops, open->first_tick, open->end_tick))) {
      ++open;
      continue;
    }
    if (is_darker && !open->is_held && jump.kind != JumpKind::black) jump.kind = JumpKind::dip;
    events.emplace_back(std::move(jump));
    open = open_.erase(open);
  }
}

void JumpTracker::feed(FrameResult& frame, const JumpThresholds& thresholds) {
  if (!previous_il_) awaits_opening_ = frame.is_black;
  darker_threshold_stops_ = stops_at_response(thresholds.ilr_low);
  calm_s_ = previous_was_black_ ? 0.0 : calm_s_ + frame.step_s;
  excursions_.clear();
  add_held_levels(held_frames_.feed(frame, next_tick_));

  const bool ends_opening = cuts_opening(frame, thresholds);
  const std::optional<JumpDirection> started = detector_.feed(frame.reading.ilr, thresholds);
  for (OpenJump& open : open_) {
    if (open.has_ended()) continue;
    open.jump.duration_s += frame.step_s;
    if (!detector_.is_in_jump(open.jump.direction) ||
        (ends_opening && open.jump.kind == JumpKind::opening))
      open.end_tick = next_tick_;
  }
  report_ended_jumps(frame.events);
  if (ends_opening) {
    start_jump(frame, JumpDirection::brighter, true);
  } else if (started) {
    start_jump(frame, *started, false);
  }
  add_frame(frame);

  if (steps(frame)) calm_s_ = 0.0;
  previous_was_black_ = frame.is_black;
  previous_il_ = frame.reading.il;
  previous_shown_s_ = frame.shown_s;
  ++next_tick_;
}

void JumpTracker::finish(Events& events) {
  excursions_.clear();
  add_held_levels(held_frames_.finish());
  for (OpenJump& open : open_) {
    if (open.has_ended()) continue;
    open.jump.duration_s += previous_shown_s_;
    open.end_tick = next_tick_;
  }
  report_ended_jumps(events);
  detector_ = {};
}

std::vector<const Jump*> JumpTracker::certain_jumps() const {
  std::vector<const Jump*> jumps;
  for (const OpenJump& open : open_) {
    if (open.jump.direction == JumpDirection::brighter ? is_step_or_ramp(open.jump.kind)
                                                       : open.is_held)
      jumps.push_back(&open.jump);
  }
  return jumps;
}

}  // namespace hdrb
