#include "programme/jumps.h"

#include <cmath>
#include <utility>

namespace hdrb {
namespace {

void add_frame(Jump& jump, const FrameResult& frame) {
  const Reading& reading = frame.reading;
  const double stops = reading.il - reading.til;
  if (std::abs(stops) > std::abs(jump.peak_stops)) {
    jump.peak = frame.place;
    jump.peak_stops = stops;
    jump.peak_il = reading.il;
    jump.peak_ilr = reading.ilr;
  }
  if (frame.is_black && jump.direction == JumpDirection::darker) jump.kind = JumpKind::black;
}

}  // namespace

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

Jump JumpTracker::start_jump(const FrameResult& frame, JumpDirection direction) {
  constexpr double kSmallestStepStops = 1.0;
  const Reading& reading = frame.reading;
  const bool opens = direction == JumpDirection::brighter && std::exchange(awaits_opening_, false);
  const bool steps = std::abs(reading.il - previous_il_.value_or(reading.il)) >= kSmallestStepStops;
  const JumpKind kind = opens ? JumpKind::opening : steps ? JumpKind::step : JumpKind::ramp;
  return {{frame.place, reading, direction},
          kind,
          frame.place,
          reading.il - reading.til,
          reading.il,
          reading.ilr,
          0.0};
}

void JumpTracker::feed(FrameResult& frame, const JumpThresholds& thresholds) {
  if (!previous_il_) awaits_opening_ = frame.is_black;
  const std::optional<JumpDirection> started = detector_.feed(frame.reading.ilr, thresholds);
  for (std::optional<Jump>& jump : jumps_) {
    if (!jump) continue;
    jump->duration_s += frame.weight_s;
    if (detector_.is_in_jump(jump->direction)) continue;
    frame.events.emplace_back(std::move(*jump));
    jump.reset();
  }
  if (started) {
    const Jump& jump = jumps_[static_cast<size_t>(*started)].emplace(start_jump(frame, *started));
    frame.events.emplace_back(static_cast<const JumpStart&>(jump));
  }
  for (std::optional<Jump>& jump : jumps_) {
    if (!jump) continue;
    add_frame(*jump, frame);
    frame.reading.alarms.jump_kind = jump->kind;
    frame.reading.alarms.jump_peak_stops = jump->peak_stops;
  }
  previous_il_ = frame.reading.il;
  previous_shown_s_ = frame.shown_s;
}

void JumpTracker::finish(Events& events) {
  for (std::optional<Jump>& jump : jumps_) {
    if (!jump) continue;
    jump->duration_s += previous_shown_s_;
    events.emplace_back(std::move(*jump));
    jump.reset();
  }
  detector_ = {};
}

}  // namespace hdrb
