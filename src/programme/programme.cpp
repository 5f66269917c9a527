#include "programme/programme.h"

#include <utility>

namespace hdrb {

FrameResult Programme::feed(FrameLight light, const FrameTime& time, const Conditions& conditions) {
  const Cadence::Rate rate =
      cadence_.next(time, conditions.caps_rate_hz, conditions.forced_rate_hz);
  const double il = image_level(light.mean_nits, conditions.black_floor_nits);
  const double til = adaptation_.feed(il, rate.hz, conditions.time_constants);

  FrameResult step{.reading = {.frame = next_frame_++,
                               .light = std::move(light),
                               .il = il,
                               .til = til,
                               .ilr = image_level_response(il, til),
                               .transfer = conditions.signal.transfer,
                               .bt2163 = conditions.follows_bt2163(),
                               .time = time},
                   .weight_s = 1.0 / rate.hz};
  step.jump = jumps_.feed(step.reading.ilr, conditions.thresholds);
  if (rate.guessed && !std::exchange(warned_of_rate_, true)) {
    step.warning = Warning{
        "The stream has no usable timestamps or frame rate: assuming 25 frames a second for TIL "
        "and ILR. Set the 'frame-rate' property to the true rate.",
        {"frame-rate"}};
  }
  summary_.feed(step.reading, conditions, step.weight_s, step.jump.has_value());
  return step;
}

Summary Programme::end_programme() { return std::exchange(summary_, {}).summary(); }

void Programme::restart_adaptation() {
  cadence_ = {};
  adaptation_ = {};
  jumps_ = {};
}

}  // namespace hdrb
