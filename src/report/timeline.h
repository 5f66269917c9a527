// A programme's readings over time, in bounded memory, with every extreme kept.
#pragma once

#include <map>
#include <string>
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
  double gap_before_s;
  uint64_t missing_frames;
  // These three are of its first frame, as in Place.
  uint64_t stream_time_ns;
  std::string timecode;
  uint64_t utc_ns;

  [[nodiscard]] Place first_place() const {
    return {first_frame, stream_time_ns, start_s, timecode, utc_ns};
  }
  void extend(const Stretch& next);
};

class Timeline {
 public:
  static constexpr size_t kMaxStretches = 65536;
  static constexpr size_t kMaxGaps = 8192;
  static constexpr int kLevelsPerStop = 4;

  void add(const FrameResult& frame);

  // One frame each, until there are too many. None spans one of the kMaxGaps longest gaps.
  [[nodiscard]] const std::vector<Stretch>& stretches() const { return stretches_; }
  // The last that starts at or before this position, or else the first. There must be one.
  [[nodiscard]] const Stretch& stretch_at(double position_s) const;
  // At most `count` stretches of about equal length, which may span gaps.
  [[nodiscard]] std::vector<Stretch> coarse(size_t count) const;
  [[nodiscard]] double end_s() const { return stretches_.empty() ? 0.0 : stretches_.back().end_s; }
  // Null without frames.
  [[nodiscard]] const Place* first_place() const { return stretches_.empty() ? nullptr : &first_; }
  [[nodiscard]] const Place& last_place() const { return last_; }
  // By floor(IL · kLevelsPerStop).
  [[nodiscard]] const std::map<int, double>& seconds_at_level() const { return seconds_at_level_; }

 private:
  void append(Stretch stretch);
  void halve_resolution();

  std::vector<Stretch> stretches_;
  uint64_t frames_per_stretch_ = 1;
  double longest_spanned_gap_s_ = 0.0;
  Place first_;
  Place last_;
  std::map<int, double> seconds_at_level_;
};

}  // namespace hdrb
