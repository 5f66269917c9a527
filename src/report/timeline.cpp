#include "report/timeline.h"

#include <algorithm>
#include <cmath>

namespace hdrb {

void Stretch::extend(const Stretch& next) {
  frames += next.frames;
  end_s = next.end_s;
  il_min = std::min(il_min, next.il_min);
  il_max = std::max(il_max, next.il_max);
  last_til = next.last_til;
  ilr_min = std::min(ilr_min, next.ilr_min);
  ilr_max = std::max(ilr_max, next.ilr_max);
}

void Timeline::add(const FrameResult& frame) {
  const Reading& reading = frame.reading;
  if (stretches_.empty()) first_ = frame.place;
  last_ = frame.place;
  seconds_at_level_[static_cast<int>(std::floor(reading.il * kLevelsPerStop))] += frame.weight_s;

  const double start_s = frame.place.position_s;
  const Stretch single{
      reading.frame, 1,           start_s,     start_s + frame.shown_s, reading.il, reading.il,
      reading.til,   reading.ilr, reading.ilr, reading.time.utc_ns};
  if (!stretches_.empty() && stretches_.back().frames < frames_per_stretch_) {
    stretches_.back().extend(single);
    return;
  }
  if (stretches_.size() == kMaxStretches) {
    stretches_ = coarse(kMaxStretches / 2);
    frames_per_stretch_ *= 2;
  }
  stretches_.push_back(single);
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
