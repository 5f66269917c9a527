// A programme's readings over time, in bounded memory, with every extreme kept.
#pragma once

#include <map>
#include <vector>

#include "programme/programme.h"

namespace hdrb {

// Consecutive frames.
struct Stretch {
  uint64_t first_frame;
  uint64_t frames;
  double start_s;
  double il_min;
  double il_max;
  double last_til;
  double ilr_min;
  double ilr_max;

  void extend(const Stretch& next);
};

class Timeline {
 public:
  static constexpr size_t kMaxStretches = 65536;
  static constexpr int kLevelsPerStop = 4;

  // Returns the frame's place on the time axis: its stream time, where that runs forward.
  double add(const FrameResult& step);

  // One frame each, until there are too many.
  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  // At most `count` stretches of equal length.
  [[nodiscard]] std::vector<Stretch> coarse(size_t count) const;
  [[nodiscard]] double end_s() const { return end_s_; }
  // By floor(IL · kLevelsPerStop).
  [[nodiscard]] const std::map<int, double>& seconds_at_level() const { return seconds_at_level_; }

 private:
  std::vector<Stretch> stretches_;
  uint64_t frames_per_stretch_ = 1;
  uint64_t stream_time_ns_ = kNoTime;
  double time_s_ = 0.0;
  double end_s_ = 0.0;
  std::map<int, double> seconds_at_level_;
};

}  // namespace hdrb
