#include "report/timeline.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hdrb {

void Stretch::extend(const Stretch& next) {
  frames += next.frames;
  il_min = std::min(il_min, next.il_min);
  il_max = std::max(il_max, next.il_max);
  last_til = next.last_til;
  ilr_min = std::min(ilr_min, next.ilr_min);
  ilr_max = std::max(ilr_max, next.ilr_max);
}

double Timeline::add(const FrameResult& step) {
  const Reading& reading = step.reading;
  const uint64_t now_ns = reading.time.stream_time_ns;
  const uint64_t before_ns = std::exchange(stream_time_ns_, now_ns);
  if (stretches_.empty()) {
    time_s_ = now_ns != kNoTime ? static_cast<double>(now_ns) / kNsPerSecond : 0.0;
  } else if (is_usable_step(before_ns, now_ns)) {
    time_s_ += static_cast<double>(now_ns - before_ns) / kNsPerSecond;
  } else {
    time_s_ += step.weight_s;
  }
  end_s_ = time_s_ + step.weight_s;
  seconds_at_level_[static_cast<int>(std::floor(reading.il * kLevelsPerStop))] += step.weight_s;

  const Stretch frame{reading.frame, 1,           time_s_,     reading.il,
                      reading.il,    reading.til, reading.ilr, reading.ilr};
  if (!stretches_.empty() && stretches_.back().frames < frames_per_stretch_) {
    stretches_.back().extend(frame);
    return time_s_;
  }
  if (stretches_.size() == kMaxStretches) {
    stretches_ = coarse(kMaxStretches / 2);
    frames_per_stretch_ *= 2;
  }
  stretches_.push_back(frame);
  return time_s_;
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
