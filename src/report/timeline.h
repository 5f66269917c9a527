// A programme's readings over time, in bounded memory, with every extreme kept.
#pragma once

#include <map>
#include <vector>

#include "programme/events.h"

namespace hdrb {

// Consecutive frames.
struct Stretch {
  uint64_t first_frame;
  uint64_t frames;
  double start_s;  // as Place::position_s
  double end_s;
  double il_min;
  double il_max;
  double last_til;
  double ilr_min;
  double ilr_max;
  uint64_t utc_ns;  // of its first frame, or kNoTime

  void extend(const Stretch& next);
};

class Timeline {
 public:
  static constexpr size_t kMaxStretches = 65536;
  static constexpr int kLevelsPerStop = 4;

  void add(const FrameResult& frame);

  // One frame each, until there are too many.
  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  // At most `count` stretches of equal length.
  [[nodiscard]] std::vector<Stretch> coarse(size_t count) const;
  [[nodiscard]] double end_s() const { return stretches_.empty() ? 0.0 : stretches_.back().end_s; }
  // Null without frames.
  [[nodiscard]] const Place* first_place() const { return stretches_.empty() ? nullptr : &first_; }
  [[nodiscard]] const Place& last_place() const { return last_; }
  // By floor(IL · kLevelsPerStop).
  [[nodiscard]] const std::map<int, double>& seconds_at_level() const { return seconds_at_level_; }

 private:
  std::vector<Stretch> stretches_;
  uint64_t frames_per_stretch_ = 1;
  Place first_;
  Place last_;
  std::map<int, double> seconds_at_level_;
};

}  // namespace hdrb
