// A whole programme in a few figures, in memory that does not grow with its length.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "programme/active_picture.h"
#include "programme/events.h"
#include "programme/level_histogram.h"

namespace hdrb {

struct Extreme {
  double value;
  uint64_t time_ns;  // the stream time of its first frame, or else the time into the programme
  std::string timecode{};
  uint64_t utc_ns = kNoTime;
  double position_s = 0.0;  // as in Place
};

constexpr auto kMetricsWithMaxima = std::to_array<std::string_view>(
    {"flash-area", "red-flash-area", "out-of-range-area", "outside-p3-area", "used-bits"});

// What was not measured is absent, never zero.
struct Summary {
  uint64_t frames = 0;
  uint64_t duration_ns = 0;
  uint64_t jumps = 0;
  std::array<uint64_t, EnumNames<JumpKind>::kNames.size()> jumps_by_kind{};
  uint64_t breaches = 0;
  uint64_t gaps = 0;
  uint64_t gap_duration_ns = 0;
  uint64_t missing_frames = 0;
  uint64_t corrupt_frames = 0;
  std::optional<uint64_t> shots;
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
  std::array<std::optional<Extreme>, kMetricsWithMaxima.size()> metric_maxima;

  // `metric` is one of kMetricsWithMaxima.
  [[nodiscard]] const std::optional<Extreme>& maximum_of(std::string_view metric) const;
};

class SummaryBuilder {
 public:
  // Jumps and breaches that began before `first_frame` belong to an earlier summary.
  explicit SummaryBuilder(uint64_t first_frame = 0) { tally_.first_frame = first_frame; }

  // Takes the frame's events too.
  void feed(const FrameResult& frame, const Conditions& conditions);
  void add(const Events& events) { tally_.add(events); }
  // `unfinished` is what the events in progress would be if they ended now.
  [[nodiscard]] Summary summary(const Events& unfinished) const;

 private:
  struct Tally {
    uint64_t first_frame = 0;
    Summary summary;  // the counts and extremes
    uint64_t frames_in_shots = 0;
    std::vector<ActiveArea> shot_areas;  // one for each size of active picture

    void add(const Events& events);
    void add_shot(const Shot& shot);
    [[nodiscard]] ActiveArea area_of_shots() const;
  };

  Tally tally_;
  double duration_s_ = 0.0;
  double nit_seconds_ = 0.0;
  double black_floor_nits_ = kDefaultBlackFloorNits;
  LevelHistogram floored_means_;
  LevelHistogram mean_max_rgbs_;
  LevelHistogram max_rgb_p9999s_;
  ActivePicture active_picture_;
};

}  // namespace hdrb
