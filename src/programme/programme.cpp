#include "programme/programme.h"

#include <algorithm>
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
  const Place place = place_of(reading, timing);
  Events ended;
  if (std::exchange(begins_item_, false) || reading.time.cue)
    ended = change_item(place, reading.time.cue, conditions);
  reading.il = image_level(reading.light.mean_nits, floor_nits);
  reading.til = adaptation_.feed(reading.il, timing.hz, settings.time_constants);
  reading.ilr = image_level_response(reading.il, reading.til);
  reading.transfer = conditions.signal.transfer;
  reading.bt2163 = conditions.follows_bt2163();
  reading.alarms = {};
  next_frame_ = reading.frame + 1;

  FrameResult frame{.place = place,
                    .weight_s = timing.repeats > 1 ? timing.shown_s : 1.0 / timing.hz,
                    .step_s = last_repeat_s_.value_or(timing.step_s),
                    .shown_s = timing.shown_s,
                    .repeats = timing.repeats,
                    .is_black = is_black(reading.light.mean_nits, floor_nits),
                    .missing_frames = timing.missing_frames};
  last_repeat_s_.reset();
  frame.reading = std::move(reading);
  if (timing.guessed && !std::exchange(warned_of_rate_, true)) {
    frame.warnings.push_back(
        {"The stream has no usable timestamps or frame rate: assuming 25 frames a second for TIL "
         "and ILR. Set the 'frame-rate' property to the true rate.",
         {"frame-rate"}});
  }
  if (timing.gap_ns > 0) frame.events.emplace_back(Gap{frame.place, timing.gap_ns});
  trackers_.shots.feed(frame, conditions);
  if (timing.repeats > 1) {
    assess_still(frame, conditions);
  } else {
    assess(frame, timing.hz, conditions);
  }
  summary_.feed(frame, conditions);
  items_.feed(frame, conditions);
  frame.events.insert(frame.events.begin(), ended.begin(), ended.end());
  return frame;
}

// Jumps and breaches run on through a junction, as they do for the viewer.
Events Programme::change_item(const Place& start, const std::optional<Cue>& cue,
                              const Conditions& conditions) {
  items_.switch_on();
  std::optional<Item> earlier = items_.end_item(summary_, unfinished_events());
  Events events;
  trackers_.shots.finish(events);
  trackers_.breaches.end_item(events);
  summary_.add(events);
  if (!earlier) return events;  // at the start or after a seek, nothing led up to this frame
  events.emplace_back(std::move(*earlier));
  junctions_.begin({start, items_.index(), cue}, {adaptation_, trackers_.jumps}, conditions);
  return events;
}

void Programme::assess(FrameResult& frame, double rate_hz, const Conditions& conditions) {
  trackers_.jumps.feed(frame, conditions.programme.thresholds);
  trackers_.breaches.feed(frame, conditions, trackers_.jumps.certain_jumps());
  junctions_.feed(frame, rate_hz, trackers_.jumps);
}

// The still keeps the reading and the alarms of its first repeat, and takes the events of all.
void Programme::assess_still(FrameResult& still, const Conditions& conditions) {
  constexpr double kPeriodS = 1.0 / Cadence::kStillHz;
  // After five minutes nothing is left to happen, so the rest of a still is taken in one step.
  constexpr uint64_t kMostSteps = 7500;
  const uint64_t steps = std::min(still.repeats, kMostSteps);
  FrameResult repeat = still;
  still.events.clear();
  for (uint64_t step = 0; step < steps; ++step) {
    const bool is_last = step + 1 == steps;
    const double elapsed_s = kPeriodS * static_cast<double>(step);
    Reading& reading = repeat.reading;
    if (step > 0) {
      reading.til =
          adaptation_.feed(reading.il, Cadence::kStillHz, conditions.programme.time_constants,
                           is_last ? still.repeats - step : 1);
      reading.ilr = image_level_response(reading.il, reading.til);
      reading.alarms = {};
      repeat.step_s = kPeriodS;
      repeat.place.position_s = still.place.position_s + elapsed_s;
    }
    repeat.shown_s = is_last ? still.shown_s - elapsed_s : kPeriodS;
    assess(repeat, Cadence::kStillHz, conditions);
    if (step == 0) still.reading.alarms = reading.alarms;
    for (Event& event : std::exchange(repeat.events, {})) still.events.push_back(std::move(event));
  }
  still.warnings = std::move(repeat.warnings);
  last_repeat_s_ = repeat.shown_s;
}

Place Programme::place_of(const Reading& reading, const Cadence::Timing& timing) {
  const uint64_t now_ns = reading.time.stream_time_ns;
  const uint64_t before_ns = std::exchange(stream_time_ns_, now_ns);
  if (!position_s_) {
    position_s_ = now_ns != kNoTime ? to_seconds(now_ns) : 0.0;
  } else if (timing.gap_ns == 0 && !timing.follows_break && is_usable_step(before_ns, now_ns)) {
    *position_s_ += to_seconds(now_ns - before_ns);
  } else {
    *position_s_ += timing.step_s + to_seconds(timing.gap_ns);
  }
  if (timing.follows_break) joined_streams_ = {};
  return {reading.frame,       now_ns,
          *position_s_,        reading.time.timecode,
          reading.time.utc_ns, joined_streams_.earlier_ns(reading.time)};
}

Events Programme::Trackers::finish() {
  Events events;
  jumps.finish(events);
  shots.finish(events);
  breaches.finish(events);
  return events;
}

Events Programme::finish() {
  Events events = trackers_.finish();
  junctions_.finish(trackers_.jumps, events);
  if (std::optional<Item> item = items_.end_item(summary_, events))
    events.emplace_back(std::move(*item));
  summary_.add(events);
  return events;
}

void Programme::restart_summary(uint64_t first_frame) {
  summary_ = SummaryBuilder(first_frame);
  items_.restart_summary(first_frame);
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
  joined_streams_ = {};
  last_repeat_s_.reset();
}

void Programme::resume(double til) {
  adaptation_.set_til(til);
  trackers_.jumps.set_previous_il(til);
}

}  // namespace hdrb
