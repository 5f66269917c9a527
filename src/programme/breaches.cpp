#include "programme/breaches.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "programme/figures.h"
#include "programme/tolerance.h"

namespace hdrb {
namespace {

// CTA-861.3 defines MaxFALL on the picture without its bars.
bool is_declared_max_fall(const Limit& limit) {
  return limit.high_is_declared && limit.field == "mean-max-rgb";
}

// A declared value is a whole number, which may have been rounded down.
bool breaches_high(const Limit& limit, double value, double high) {
  return is_above(limit.field, value, high) && (!limit.high_is_declared || value >= high + 1.0);
}

void end_at_once(Breach breach, Events& events) {
  breach.state = BreachState::end;
  events.emplace_back(std::move(breach));
}

std::optional<Breach> breach_by(const Jump& jump, const Limit& limit) {
  const double high = limit.high.value_or(0.0);
  const double size_stops = std::abs(jump.peak_stops);
  if (!is_step_or_ramp(jump.kind) || !is_above(kJumpLimit, size_stops, high)) return std::nullopt;
  return Breach{static_cast<const Place&>(jump),
                BreachState::begin,
                limit.field,
                high,
                size_stops,
                jump.peak,
                jump.duration_s};
}

std::optional<Warning> unchecked_limit_warning(const Limit& limit, bool has_value, bool has_high) {
  if (!has_value && is_in_every_frame(limit.field)) {
    return Warning{fmt::format("{} {} is not measured.", kUncheckedLimit, limit.field), {"limits"}};
  }
  if (has_high || !limit.high_is_declared) return std::nullopt;
  return Warning{fmt::format("{} the stream declares no {} for {}=declared.", kUncheckedLimit,
                             limit.field == "mean-max-rgb" ? "MaxFALL" : "MaxCLL", limit.field),
                 {"limits"}};
}

// A jump limit checks only jumps, and a change within the ILR thresholds is not a jump.
std::optional<Warning> low_jump_limit_warning(const Limit& limit,
                                              const JumpThresholds& thresholds) {
  const double threshold_stops =
      std::max(stops_at_response(thresholds.ilr_high), -stops_at_response(thresholds.ilr_low));
  if (limit.high >= threshold_stops) return std::nullopt;
  constexpr double kLowestUsefulIlrHigh = 0.55;  // any lower, and a jump would never end
  // Rounded inward, so that the thresholds lie within the limit.
  const double limit_stops = limit.high.value_or(0.0);
  const double ilr_high = std::floor(image_level_response(limit_stops, 0.0) * 100.0) / 100.0;
  return Warning{
      fmt::format("{} jump={} misses changes of under {:.2f} stops, because they are not jumps. {}",
                  kUncheckedLimit, limit_stops, threshold_stops,
                  ilr_high > kLowestUsefulIlrHigh
                      ? fmt::format("Set 'ilr-high' to {:.2f} and 'ilr-low' to {:.2f}.", ilr_high,
                                    1.0 - ilr_high)
                      : "Move 'ilr-high' and 'ilr-low' nearer to 0.5."),
      {"ilr-high", "ilr-low"}};
}

}  // namespace

void BreachTracker::Check::warn_once(const std::optional<Warning>& warning, FrameResult& frame) {
  if (!std::exchange(has_warned, warning.has_value()) && warning)
    frame.warnings.push_back(*warning);
}

void BreachTracker::feed(FrameResult& frame, const Conditions& conditions,
                         const std::vector<const Jump*>& jumps) {
  if (conditions.programme.limits != limits_)
    follow_limits(conditions.programme.limits, frame.events);
  hold_s_ = conditions.programme.limit_hold_s;
  std::vector<std::string>& breached = frame.reading.alarms.breached;
  for (Check& check : checks_) {
    if (check.limit.field == kJumpLimit) {
      check.warn_once(low_jump_limit_warning(check.limit, conditions.programme.thresholds), frame);
      check_ended_jumps(check, frame.events);
      check_open_jumps(check, jumps, frame);
    } else {
      check_ended_shots(check, frame.events);
      check_frame(check, frame, conditions);
    }
    if ((check.begin_reported || !check.of_jumps.empty()) &&
        std::ranges::count(breached, check.limit.field) == 0)
      breached.push_back(check.limit.field);
  }
  declared_ = conditions.declared;
  previous_shown_s_ = frame.shown_s;
}

void BreachTracker::finish(Events& events) {
  for (Check& check : checks_) {
    if (check.limit.field == kJumpLimit) check_ended_jumps(check, events);
    check_ended_shots(check, events);
    end_breach(check, previous_shown_s_, events);
  }
}

void BreachTracker::end_item(Events& events) {
  for (const Check& check : checks_) check_ended_shots(check, events);
  bars_ = {};
}

// A limit that is in both the old list and the new keeps its breach in progress.
void BreachTracker::follow_limits(const Limits& limits, Events& events) {
  std::vector<Check> earlier = std::exchange(checks_, {});
  for (const Limit& limit : limits) {
    const auto kept = std::ranges::find(earlier, limit, &Check::limit);
    checks_.push_back(kept != earlier.end() ? std::exchange(*kept, {}) : Check{limit});
  }
  for (Check& check : earlier) end_breach(check, previous_shown_s_, events);
  limits_ = limits;
}

std::optional<double> BreachTracker::value_for(const Limit& limit, const Reading& reading,
                                               const Conditions& conditions) {
  if (!is_declared_max_fall(limit)) return figure_value(reading, limit.field);
  bars_.feed(reading.light, conditions.width_px, conditions.height_px);
  return bars_.fall_without_bars_nits(reading.light, conditions.width_px, conditions.height_px);
}

// Bars that come with one shot, in a programme that has none, are known only when the shot ends.
void BreachTracker::check_ended_shots(const Check& check, Events& events) const {
  if (!is_declared_max_fall(check.limit) || !declared_.max_fall_nits) return;
  const double high = *declared_.max_fall_nits;
  for (size_t i = 0, count = events.size(); i < count; ++i) {  // by index, since it adds to them
    const Shot* shot = std::get_if<Shot>(&events[i]);
    if (shot == nullptr || check.last_frame_outside >= shot->frame) continue;
    const double nits = shot->active.max_fall_nits.value_or(0.0);
    if (!breaches_high(check.limit, nits, high) || !lasts(shot->duration_s, hold_s_)) continue;
    const auto& start = static_cast<const Place&>(*shot);
    const Breach breach{start, BreachState::begin,   check.limit.field, high,
                        nits,  shot->max_fall_place, shot->duration_s};
    events.emplace_back(breach);
    end_at_once(breach, events);
  }
}

void BreachTracker::check_frame(Check& check, FrameResult& frame, const Conditions& conditions) {
  const Limit& limit = check.limit;
  const std::optional<double> value = value_for(limit, frame.reading, conditions);
  const std::optional<double> high = upper_bound_of(limit, conditions.declared);
  check.warn_once(unchecked_limit_warning(limit, value.has_value(), high.has_value()), frame);

  const bool above = value && high && breaches_high(limit, *value, *high);
  const bool below =
      value && limit.low && is_below(limit.field, *value, *limit.low) && !frame.is_black;
  const double bound = (above ? high : limit.low).value_or(0.0);
  // A cut from under the lower bound to over the upper one ends one breach and begins another.
  if (check.breach && (!(above || below) || bound != check.breach->limit))
    end_breach(check, frame.step_s, frame.events);
  if (!above && !below) return;
  check.last_frame_outside = frame.place.frame;

  if (check.breach) {
    check.breach->duration_s += frame.step_s;
  } else {
    check.breach = {frame.place, BreachState::begin, limit.field, bound, *value, frame.place, 0};
  }
  Breach& breach = *check.breach;
  if (above ? *value > breach.worst : *value < breach.worst) {
    breach.worst = *value;
    breach.worst_place = frame.place;
  }
  const double duration_s = breach.duration_s + frame.shown_s;
  if (lasts(duration_s, hold_s_)) report_begin(check, duration_s, frame.events);
}

void BreachTracker::report_begin(Check& check, double duration_s, Events& events) {
  if (!check.breach || std::exchange(check.begin_reported, true)) return;
  std::get<Breach>(events.emplace_back(*check.breach)).duration_s = duration_s;
}

void BreachTracker::end_breach(Check& check, double last_frame_s, Events& events) const {
  for (Breach& of_jump : std::exchange(check.of_jumps, {})) {
    of_jump.duration_s += last_frame_s;
    end_at_once(std::move(of_jump), events);
  }
  if (!check.breach) return;
  Breach& breach = *check.breach;
  breach.duration_s += last_frame_s;
  if (lasts(breach.duration_s, hold_s_)) report_begin(check, breach.duration_s, events);
  breach.state = BreachState::end;
  if (std::exchange(check.begin_reported, false)) events.emplace_back(std::move(breach));
  check.breach.reset();
}

void BreachTracker::check_open_jumps(Check& check, const std::vector<const Jump*>& jumps,
                                     FrameResult& frame) {
  for (const Jump* jump : jumps) {
    const std::optional<Breach> breach = breach_by(*jump, check.limit);
    if (!breach) continue;
    const auto begun = std::ranges::find(check.of_jumps, breach->frame, &Breach::frame);
    if (begun != check.of_jumps.end()) {
      *begun = *breach;
    } else {
      check.of_jumps.push_back(*breach);
      std::get<Breach>(frame.events.emplace_back(*breach)).duration_s += frame.shown_s;
    }
  }
}

void BreachTracker::check_ended_jumps(Check& check, Events& events) {
  for (size_t i = 0; i < events.size(); ++i) {  // by index, since it adds to them
    const Jump* jump = std::get_if<Jump>(&events[i]);
    const std::optional<Breach> breach =
        jump != nullptr ? breach_by(*jump, check.limit) : std::nullopt;
    if (!breach) continue;
    const auto is_same = [&](const Breach& begun) { return begun.frame == breach->frame; };
    if (std::erase_if(check.of_jumps, is_same) == 0) events.emplace_back(*breach);
    end_at_once(*breach, events);
  }
}

}  // namespace hdrb
