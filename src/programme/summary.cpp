#include "programme/summary.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace hdrb {
namespace {

uint64_t to_ns(double seconds) {
  constexpr double kLongestNs = 1.8e19;  // just inside 64 bits
  return static_cast<uint64_t>(std::min(std::round(seconds * kNsPerSecond), kLongestNs));
}

template <class Beats>
void track(std::optional<Extreme>& extreme, std::optional<double> value, uint64_t time_ns,
           Beats beats) {
  if (value && (!extreme || beats(*value, extreme->value))) extreme = Extreme{*value, time_ns};
}

// CTA-861.3 carries whole nits in 16 bits, and 0 there means "unknown".
std::string whole_nits(double nits) {
  return std::to_string(std::lround(std::clamp(nits, 1.0, 65535.0)));
}

}  // namespace

void SummaryBuilder::feed(const Reading& reading, const Conditions& conditions, double weight_s,
                          bool jumped) {
  const FrameLight& light = reading.light;
  const uint64_t time_ns =
      reading.time.stream_time_ns != kNoTime ? reading.time.stream_time_ns : to_ns(duration_s_);
  ++running_.frames;
  running_.jumps += jumped ? 1 : 0;
  track(running_.il_min, reading.il, time_ns, std::less<>());
  track(running_.il_max, reading.il, time_ns, std::greater<>());
  track(running_.ilr_min, reading.ilr, time_ns, std::less<>());
  track(running_.ilr_max, reading.ilr, time_ns, std::greater<>());
  track(running_.max_cll, light.max_rgb_nits, time_ns, std::greater<>());
  track(running_.max_fall, light.mean_max_rgb_nits, time_ns, std::greater<>());

  DeclaredLight& declared = running_.declared;
  declared.max_cll_nits = std::max(declared.max_cll_nits, conditions.declared.max_cll_nits);
  declared.max_fall_nits = std::max(declared.max_fall_nits, conditions.declared.max_fall_nits);
  declared.mastering_peak_nits =
      std::max(declared.mastering_peak_nits, conditions.declared.mastering_peak_nits);

  duration_s_ += weight_s;
  nit_seconds_ += light.mean_nits * weight_s;
  black_floor_nits_ = conditions.black_floor_nits;
  floored_means_.add(std::max(light.mean_nits, black_floor_nits_), weight_s);
  if (light.mean_max_rgb_nits) mean_max_rgbs_.add(*light.mean_max_rgb_nits, 1.0);
  if (light.max_rgb_p9999_nits) max_rgb_p9999s_.add(*light.max_rgb_p9999_nits, 1.0);
  active_picture_.feed(light, conditions.width_px, conditions.height_px);
}

Summary SummaryBuilder::summary() const {
  Summary summary = running_;
  const std::optional<ActiveArea> active = active_picture_.area();
  if (!active) return summary;

  summary.duration_ns = to_ns(duration_s_);
  summary.mean_nits = nit_seconds_ / duration_s_;
  summary.il = image_level(*summary.mean_nits, black_floor_nits_);
  summary.il_p10 = std::log2(floored_means_.percentile_nits(10));
  summary.il_p50 = std::log2(floored_means_.percentile_nits(50));
  summary.il_p90 = std::log2(floored_means_.percentile_nits(90));
  if (!max_rgb_p9999s_.empty()) summary.max_cll_robust_nits = max_rgb_p9999s_.percentile_nits(99.5);
  if (!mean_max_rgbs_.empty()) summary.max_fall_robust_nits = mean_max_rgbs_.percentile_nits(99.75);
  summary.active_width_px = active->width_px;
  summary.active_height_px = active->height_px;
  if (summary.max_cll && active->max_fall_nits) {
    // Light in the bars, scaled up with the rest, must not lift the average over the peak.
    summary.max_fall_active_nits = std::min(*active->max_fall_nits, summary.max_cll->value);
    summary.content_light_level =
        whole_nits(summary.max_cll->value) + ":" + whole_nits(*summary.max_fall_active_nits);
  }
  return summary;
}

}  // namespace hdrb
