// A whole programme in a few figures, in memory that does not grow with its length.
#pragma once

#include <optional>
#include <string>

#include "programme/active_picture.h"
#include "programme/level_histogram.h"
#include "programme/reading.h"

namespace hdrb {

struct Extreme {
  double value;
  uint64_t time_ns;  // the stream time of its first frame, or else the time into the programme
};

// What was not measured is absent, never zero.
struct Summary {
  uint64_t frames = 0;
  uint64_t duration_ns = 0;
  uint64_t jumps = 0;
  std::optional<double> mean_nits;
  std::optional<double> il;
  std::optional<Extreme> il_min;
  std::optional<Extreme> il_max;
  std::optional<double> il_p10;
  std::optional<double> il_p50;
  std::optional<double> il_p90;
  std::optional<Extreme> ilr_min;
  std::optional<Extreme> ilr_max;
  std::optional<Extreme> max_cll;
  std::optional<Extreme> max_fall;
  std::optional<double> max_cll_robust_nits;
  std::optional<double> max_fall_robust_nits;
  DeclaredLight declared;
  std::optional<int> active_width_px;
  std::optional<int> active_height_px;
  std::optional<double> max_fall_active_nits;
  std::optional<std::string> content_light_level;
};

class SummaryBuilder {
 public:
  void feed(const Reading& reading, const Conditions& conditions, double weight_s, bool jumped);
  [[nodiscard]] Summary summary() const;

 private:
  Summary running_;  // the counts and extremes
  double duration_s_ = 0.0;
  double nit_seconds_ = 0.0;
  double black_floor_nits_ = kDefaultBlackFloorNits;
  LevelHistogram floored_means_;
  LevelHistogram mean_max_rgbs_;
  LevelHistogram max_rgb_p9999s_;
  ActivePicture active_picture_;
};

}  // namespace hdrb
