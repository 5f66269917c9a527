#include "programme/junctions.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "programme/tolerance.h"

namespace hdrb {

bool JunctionTracker::OpenJunction::covers(const Excursion& excursion) const {
  return excursion.tick >= before.jumps.next_tick() && (!end_tick || excursion.tick < *end_tick);
}

// Without a limit any step or ramp will do, since each is beyond the threshold. With one, this is
// the test that BreachTracker makes of the same jump, so a flag always comes with a breach.
bool JunctionTracker::OpenJunction::is_flagged_by(const Excursion& excursion) const {
  if (!excursion.is_new_peak || !covers(excursion)) return false;
  const std::optional<double> limit_stops = jump_limit_stops(settings.limits);
  return !limit_stops || is_above(kJumpLimit, std::abs(excursion.stops), *limit_stops);
}

void JunctionTracker::OpenJunction::add(const std::vector<Excursion>& excursions) {
  for (const Excursion& excursion : excursions) {
    if (!covers(excursion)) continue;
    junction.flagged = junction.flagged || is_flagged_by(excursion);
    const double stops = excursion.stops;
    if (excursion.direction == JumpDirection::brighter) {
      if (!highest || stops > highest->stops) highest = {excursion.place, stops, excursion.ilr};
    } else if (stops < (deepest ? deepest->stops : 0.0)) {
      deepest = {excursion.place, stops, excursion.ilr};
    }
  }
}

bool JunctionTracker::OpenJunction::is_flagged_with(double gain_stops) const {
  Viewer viewer = before;
  const auto is_flagged = [&] {
    return std::ranges::any_of(viewer.jumps.excursions(),
                               [&](const Excursion& any) { return is_flagged_by(any); });
  };
  const double gain = std::exp2(gain_stops);
  FrameResult frame;
  Reading& reading = frame.reading;
  for (const Sample& sample : samples) {
    const double nits = sample.is_in_item ? gain * sample.mean_nits : sample.mean_nits;
    reading.il = image_level(nits, black_floor_nits);
    reading.til = viewer.adaptation.feed(reading.il, sample.rate_hz, settings.time_constants);
    reading.ilr = image_level_response(reading.il, reading.til);
    // Dimming a scene until it is black is no remedy.
    frame.is_black = is_black(std::max(nits, sample.mean_nits), black_floor_nits);
    frame.step_s = sample.step_s;
    frame.shown_s = sample.shown_s;
    viewer.jumps.feed(frame, settings.thresholds);
    if (is_flagged()) return true;
  }
  viewer.jumps.finish(frame.events);
  return is_flagged();
}

// A trim moves the item's bright and dark parts alike, so there may be only a narrow range that
// works, on either side. Each is tried.
std::optional<double> JunctionTracker::OpenJunction::smallest_trim_stops() const {
  constexpr int kTrimsPerStop = 10;
  const double likely_sign = junction.peak && junction.peak->stops > 0.0 ? -1.0 : 1.0;
  for (int size = 1; size <= kTrimsPerStop * static_cast<int>(kLargestTrimStops); ++size) {
    for (const double sign : {likely_sign, -likely_sign}) {
      const double stops = sign * size / kTrimsPerStop;
      if (!is_flagged_with(stops)) return stops;
    }
  }
  return std::nullopt;
}

Junction JunctionTracker::OpenJunction::result() {
  const bool is_deeper = deepest && (!highest || -deepest->stops > std::abs(highest->stops));
  junction.peak = is_deeper ? deepest : highest;
  const double stops = junction.peak ? junction.peak->stops : 0.0;
  const JumpThresholds& thresholds = settings.thresholds;
  const double threshold_stops =
      std::abs(stops_at_response(stops > 0.0 ? thresholds.ilr_high : thresholds.ilr_low));
  junction.excess_stops = std::max(0.0, std::abs(stops) - threshold_stops);
  junction.limit_stops = jump_limit_stops(settings.limits).value_or(threshold_stops);
  junction.trim_stops = junction.flagged ? smallest_trim_stops() : 0.0;
  return std::move(junction);
}

void JunctionTracker::begin(Junction junction, Viewer viewer, const Conditions& conditions) {
  if (!open_.empty()) open_.back().item_has_ended = true;
  junction.til_before = viewer.adaptation.til().value_or(0.0);
  open_.push_back(
      {std::move(junction), std::move(viewer), conditions.programme, conditions.black_floor_nits});
}

void JunctionTracker::feed(FrameResult& frame, double rate_hz, const JumpTracker& jumps) {
  for (OpenJunction& open : open_) {
    if (!open.samples.empty()) open.elapsed_s += frame.counted_step_s();
    if (!open.end_tick && (open.item_has_ended || lasts(open.elapsed_s, kJunctionS)))
      open.end_tick = jumps.next_tick() - 1;
    open.samples.push_back({frame.reading.light.mean_nits, rate_hz, frame.step_s, frame.shown_s,
                            !open.item_has_ended});
    open.add(jumps.excursions());
    if (!open.end_tick) open.assessed_s = open.elapsed_s;
  }
  while (!open_.empty() && lasts(open_.front().elapsed_s - open_.front().assessed_s, kHeldS)) {
    frame.events.emplace_back(open_.front().result());
    open_.pop_front();
  }
}

void JunctionTracker::finish(const JumpTracker& jumps, Events& events) {
  for (OpenJunction& open : std::exchange(open_, {})) {
    open.add(jumps.excursions());
    events.emplace_back(open.result());
  }
}

}  // namespace hdrb
