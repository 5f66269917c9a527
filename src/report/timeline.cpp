#include "report/timeline.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace hdrb {

void Stretch::extend(const Stretch& next) {
  frames += next.frames;
  end_s = next.end_s;
  il_min = std::min(il_min, next.il_min);
  il_max = std::max(il_max, next.il_max);
  last_til = next.last_til;
  ilr_min = std::min(ilr_min, next.ilr_min);
  ilr_max = std::max(ilr_max, next.ilr_max);
  missing_frames += next.missing_frames;
}

void Timeline::add(const FrameResult& frame) {
  const Reading& reading = frame.reading;
  if (stretches_.empty()) first_ = frame.place;
  last_ = frame.place;
  seconds_at_level_[static_cast<int>(std::floor(reading.il * kLevelsPerStop))] += frame.weight_s;

  double gap_s = 0.0;
  for (const Event& event : frame.events) {
    const auto* gap = std::get_if<Gap>(&event);
    if (gap != nullptr && !stretches_.empty()) gap_s = to_seconds(gap->duration_ns);
  }
  if (stretches_.size() == kMaxStretches) halve_resolution();
  append({.first_frame = reading.frame,
          .frames = 1,
          .start_s = frame.place.position_s,
          .end_s = frame.place.position_s + frame.shown_s,
          .il_min = reading.il,
          .il_max = reading.il,
          .last_til = reading.til,
          .ilr_min = reading.ilr,
          .ilr_max = reading.ilr,
          .gap_before_s = gap_s,
          .missing_frames = frame.missing_frames,
          .stream_time_ns = frame.place.stream_time_ns,
          .timecode = frame.place.timecode,
          .utc_ns = frame.place.utc_ns});
}

void Timeline::append(Stretch stretch) {
  if (!stretches_.empty() && stretches_.back().frames + stretch.frames <= frames_per_stretch_ &&
      stretch.gap_before_s <= longest_spanned_gap_s_) {
    stretches_.back().extend(stretch);
  } else {
    stretches_.push_back(std::move(stretch));
  }
}

void Timeline::halve_resolution() {
  std::vector<double> gaps_s;
  gaps_s.reserve(stretches_.size());
  for (const Stretch& stretch : stretches_) gaps_s.push_back(stretch.gap_before_s);
  std::ranges::nth_element(gaps_s, gaps_s.begin() + kMaxGaps, std::greater<>());
  longest_spanned_gap_s_ = std::max(longest_spanned_gap_s_, gaps_s[kMaxGaps]);
  frames_per_stretch_ *= 2;
  for (Stretch& stretch : std::exchange(stretches_, {})) append(std::move(stretch));
}

const Stretch& Timeline::stretch_at(double position_s) const {
  const auto next = std::ranges::upper_bound(stretches_, position_s, {}, &Stretch::start_s);
  return next == stretches_.begin() ? *next : *std::prev(next);
}

std::vector<Stretch> Timeline::coarse(size_t count) const {
  const size_t group = (stretches_.size() + count - 1) / count;
  std::vector<Stretch> merged;
  for (size_t i = 0; i < stretches_.size(); ++i) {
    if (i % group == 0) {
      merged.push_back(stretches_[i]);
    } else {
      merged.back().extend(stretches_[i]);
    }
  }
  return merged;
}

}  // namespace hdrb
