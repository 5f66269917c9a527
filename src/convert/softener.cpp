#include "convert/softener.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "colour/transfer.h"

namespace hdrb {
namespace {

constexpr double kRecoveryStopsPerS = 2.0;

bool is_in_opening(const FrameResult& frame) {
  return frame.reading.alarms.jump_kind == JumpKind::opening;
}

}  // namespace

Softener::Result Softener::feed(FrameTime time, double caps_rate_hz, double max_jump_stops,
                                const Render& render) {
  time.cue.reset();  // its junction is of no use here
  conditions_.caps_rate_hz = caps_rate_hz;
  const Rendering chosen = choose(time, max_jump_stops, render);
  const FrameResult frame =
      programme_.feed(FrameLight{.mean_nits = chosen.mean_nits}, time, conditions_);
  programme_.restart_summary(programme_.next_frame());  // which keeps it cheap to copy
  follow_opening(frame, max_jump_stops);
  last_ = frame;
  gain_stops_ = chosen.gain_stops;

  Result result{gain_stops_};
  if (gain_stops_ == 0.0) {
    result.ended = std::exchange(softening_, std::nullopt);
    return result;
  }
  if (!softening_) result.began = softening_ = Softening{frame.place, gain_stops_};
  softening_->lowest_gain_stops = std::min(softening_->lowest_gain_stops, gain_stops_);
  softening_->duration_s += frame.shown_s;
  return result;
}

std::optional<Softening> Softener::restart() { return std::exchange(*this, {}).softening_; }

FrameResult Softener::try_frame(double mean_nits, const FrameTime& time) const {
  return Programme(programme_).feed(FrameLight{.mean_nits = mean_nits}, time, conditions_);
}

double Softener::highest_gain_stops(const FrameTime& time) const {
  const FrameResult& last = last_.value();
  const uint64_t before_ns = last.reading.time.running_time_ns;
  const double elapsed_s = is_usable_step(before_ns, time.running_time_ns)
                               ? to_seconds(time.running_time_ns - before_ns)
                               : last.shown_s;
  return std::min(gain_stops_ + kRecoveryStopsPerS * elapsed_s, 0.0);
}

double Softener::highest_il(const FrameTime& time, double max_jump_stops) const {
  // A frame draws TIL a fixed share of the way up to its own level. Any bright one shows how far.
  const double til = programme_.til().value();
  const Reading bright = try_frame(2.0 * kPqPeakNits, time).reading;
  const double share_left = (bright.il - bright.til) / (bright.il - til);
  // After an opening, or a lower limit, the last level may lie above that. It is not taken back.
  // A cut that ends an opening is sized from that level.
  const FrameResult& last = last_.value();
  return std::max(til + max_jump_stops / share_left,
                  last.reading.il + (is_in_opening(last) ? max_jump_stops : 0.0));
}

Softener::Rendering Softener::choose(const FrameTime& time, double max_jump_stops,
                                     const Render& render) const {
  const double max_gain_stops = last_ ? highest_gain_stops(time) : 0.0;
  if (!last_ || max_jump_stops == 0.0) return {max_gain_stops, render(max_gain_stops)};
  if (opening_lit_s_) {
    const Rendering whole{max_gain_stops, render(max_gain_stops)};
    const FrameResult frame = try_frame(whole.mean_nits, time);
    if (is_in_opening(frame) || frame.reading.ilr < conditions_.programme.thresholds.ilr_high)
      return whole;
  }
  return search(highest_il(time, max_jump_stops), max_gain_stops, render);
}

// Finds the highest gain whose level is at most `max_il`. It takes one rendering for a frame that
// needs no more dimming than the last, and seldom more than three.
Softener::Rendering Softener::search(double max_il, double max_gain_stops,
                                     const Render& render) const {
  constexpr double kToleranceStops = 0.02;
  constexpr int kCarefulTries = 5;
  constexpr double kLeastSlope = 0.25;   // of the level over the gain, where highlights are clipped
  constexpr double kBlackStops = -40.0;  // which leaves nothing of any picture
  const double aim_il = max_il - kToleranceStops / 2.0;
  const double last_il = last_.value().reading.il;

  std::optional<double> allowed;  // the highest gain that has kept the limit
  std::optional<double> refused;  // the lowest that has not
  double before_gain = 0.0;
  double before_il = 0.0;
  double gain = std::min(gain_stops_ + std::max(aim_il - last_il, 0.0), max_gain_stops);
  for (int tries = 1;; ++tries) {
    const double mean_nits = render(gain);
    const double il = image_level(mean_nits, conditions_.black_floor_nits);
    const bool keeps_limit = il <= max_il;
    const bool is_highest = gain == max_gain_stops || il >= max_il - kToleranceStops;
    if ((keeps_limit && (is_highest || tries >= kCarefulTries)) || gain <= kBlackStops)
      return {gain, mean_nits};
    (keeps_limit ? allowed : refused) = gain;

    const double slope =
        tries == 1 ? 1.0 : std::clamp((il - before_il) / (gain - before_gain), kLeastSlope, 1.0);
    double next = std::min(gain + (aim_il - il) / slope, max_gain_stops);
    if (tries >= kCarefulTries) {
      next = allowed.value_or(std::min(next, gain - std::ldexp(0.05, tries - kCarefulTries)));
    } else if (allowed && refused && (next <= *allowed || next >= *refused)) {
      next = (*allowed + *refused) / 2.0;
    } else if (gain > gain_stops_) {
      next = std::max(next, gain_stops_);  // a steady picture must never get darker again
    }
    if (allowed && next == *allowed) return {next, render(next)};
    before_gain = std::exchange(gain, next);
    before_il = il;
  }
}

// The opening is over once the eye has nearly caught up with it.
void Softener::follow_opening(const FrameResult& frame, double max_jump_stops) {
  constexpr double kShortestOpeningS = 1.0;
  if (frame.is_black && (!last_ || opening_lit_s_)) {
    opening_lit_s_ = 0.0;
  } else if (opening_lit_s_) {
    *opening_lit_s_ += frame.shown_s;
    if (*opening_lit_s_ >= kShortestOpeningS && !is_in_opening(frame) &&
        frame.reading.il - frame.reading.til <= max_jump_stops / 2.0)
      opening_lit_s_.reset();
  }
}

}  // namespace hdrb
