#include "programme/programme.h"

#include <utility>

namespace hdrb {

FrameResult Programme::feed(FrameLight light, const FrameTime& time, const Conditions& conditions) {
  return feed({.frame = next_frame_, .light = std::move(light), .time = time}, conditions);
}

FrameResult Programme::feed(Reading reading, const Conditions& conditions) {
  const ProgrammeSettings& settings = conditions.programme;
  const double floor_nits = conditions.black_floor_nits;
  const Cadence::Timing timing =
      cadence_.next(reading.time, conditions.caps_rate_hz, conditions.forced_rate_hz);
  if (!adaptation_.til() && settings.initial_level_nits > 0.0)
    resume(image_level(settings.initial_level_nits, floor_nits));
  reading.il = image_level(reading.light.mean_nits, floor_nits);
  reading.til = adaptation_.feed(reading.il, timing.hz, settings.time_constants);
  reading.ilr = image_level_response(reading.il, reading.til);
  reading.transfer = conditions.signal.transfer;
  reading.bt2163 = conditions.follows_bt2163();
  reading.alarms = {};
  next_frame_ = reading.frame + 1;

  FrameResult frame{.place = place_of(reading, timing),
                    .weight_s = 1.0 / timing.hz,
                    .shown_s = timing.shown_s,
                    .is_black = reading.light.mean_nits <= 2.0 * floor_nits,
                    .missing_frames = timing.missing_frames};
  frame.reading = std::move(reading);
  if (timing.guessed && !std::exchange(warned_of_rate_, true)) {
    frame.warnings.push_back(
        {"The stream has no usable timestamps or frame rate: assuming 25 frames a second for TIL "
         "and ILR. Set the 'frame-rate' property to the true rate.",
         {"frame-rate"}});
  }
  if (timing.gap_ns > 0) frame.events.emplace_back(Gap{frame.place, timing.gap_ns});
  trackers_.jumps.feed(frame, settings.thresholds);
  trackers_.breaches.feed(frame, conditions, trackers_.jumps.in_progress(JumpDirection::brighter));
  trackers_.shots.feed(frame, conditions);
  summary_.feed(frame, conditions);
  return frame;
}

Place Programme::place_of(const Reading& reading, const Cadence::Timing& timing) {
  const uint64_t now_ns = reading.time.stream_time_ns;
  const uint64_t before_ns = std::exchange(stream_time_ns_, now_ns);
  if (!position_s_) {
    position_s_ = now_ns != kNoTime ? to_seconds(now_ns) : 0.0;
  } else if (timing.gap_ns == 0 && !timing.follows_break && is_usable_step(before_ns, now_ns)) {
    *position_s_ += to_seconds(now_ns - before_ns);
  } else {
    *position_s_ += 1.0 / timing.hz + to_seconds(timing.gap_ns);
  }
  return {reading.frame, now_ns, *position_s_, reading.time.timecode, reading.time.utc_ns};
}

Events Programme::Trackers::finish() {
  Events events;
  jumps.finish(events);
  breaches.finish(events);
  shots.finish(events);
  return events;
}

Events Programme::finish() {
  Events events = trackers_.finish();
  summary_.add(events);
  return events;
}

Events Programme::gap_before(const Reading& next, const Conditions& conditions) {
  const Cadence::Timing timing =
      cadence_.next(next.time, conditions.caps_rate_hz, conditions.forced_rate_hz);
  Events events;
  if (timing.gap_ns > 0) events.emplace_back(Gap{place_of(next, timing), timing.gap_ns});
  summary_.add(events);
  return events;
}

Events Programme::end_shot() {
  Events events;
  trackers_.shots.finish(events);
  summary_.add(events);
  return events;
}

Events Programme::unfinished_events() const { return Trackers(trackers_).finish(); }

void Programme::restart_adaptation() {
  cadence_ = {};
  adaptation_ = {};
  trackers_.jumps = {};
}

void Programme::resume(double til) {
  adaptation_.set_til(til);
  trackers_.jumps.set_previous_il(til);
}

}  // namespace hdrb
