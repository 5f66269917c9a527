#include "programme/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace hdrb {
namespace {

template <class Beats>
void track(std::optional<Extreme>& extreme, std::optional<double> value, const Place& place,
           Beats beats) {
  if (value && (!extreme || beats(*value, extreme->value)))
    extreme = Extreme{*value, place.time_ns(), place.timecode, place.utc_ns, place.position_s};
}

// CTA-861.3 carries whole nits in 16 bits, and 0 there means "unknown".
long whole_nits(double nits) { return std::lround(std::clamp(nits, 1.0, 65535.0)); }

}  // namespace

const std::optional<Extreme>& Summary::maximum_of(std::string_view metric) const {
  return metric_maxima.at(std::ranges::find(kMetricsWithMaxima, metric) -
                          kMetricsWithMaxima.begin());
}

void SummaryBuilder::Tally::add(const Events& events) {
  for (const Event& event : events) {
    if (const auto* jump = std::get_if<Jump>(&event)) {
      if (jump->frame < first_frame) continue;
      ++summary.jumps;
      ++summary.jumps_by_kind[static_cast<size_t>(jump->kind)];
    } else if (const auto* breach = std::get_if<Breach>(&event)) {
      if (breach->state == BreachState::end && breach->frame >= first_frame) ++summary.breaches;
    } else if (const auto* gap = std::get_if<Gap>(&event)) {
      ++summary.gaps;
      summary.gap_duration_ns += gap->duration_ns;
    } else if (const auto* shot = std::get_if<Shot>(&event)) {
      add_shot(*shot);
    }
  }
}

void SummaryBuilder::Tally::add_shot(const Shot& shot) {
  constexpr size_t kMaxShotAreas = 64;
  summary.shots = summary.shots.value_or(0) + 1;
  frames_in_shots += shot.frames;
  ActiveArea area = shot.active;
  auto entry = std::ranges::find_if(shot_areas, [&](const ActiveArea& known) {
    return known.width_px == area.width_px && known.height_px == area.height_px;
  });
  if (entry != shot_areas.end()) {
    area.lit_frames += entry->lit_frames;
  } else if (shot_areas.size() < kMaxShotAreas) {
    entry = shot_areas.insert(entry, area);
  } else {
    entry =
        std::ranges::min_element(shot_areas, {}, &ActiveArea::lit_frames);  // replace the rarest
  }
  area.max_fall_nits = std::max(area.max_fall_nits, entry->max_fall_nits);
  *entry = area;
}

// The size that most frames have, and the highest MaxFALL of any.
ActiveArea SummaryBuilder::Tally::area_of_shots() const {
  ActiveArea area = *std::ranges::max_element(shot_areas, {}, &ActiveArea::lit_frames);
  area.max_fall_nits =
      std::ranges::max_element(shot_areas, {}, &ActiveArea::max_fall_nits)->max_fall_nits;
  return area;
}

void SummaryBuilder::feed(const FrameResult& frame, const Conditions& conditions) {
  const Reading& reading = frame.reading;
  const FrameLight& light = reading.light;
  const double weight_s = frame.weight_s;
  Summary& running = tally_.summary;
  ++running.frames;
  running.missing_frames += frame.missing_frames;
  running.corrupt_frames += reading.time.corrupt ? 1 : 0;
  tally_.add(frame.events);
  Place place = frame.place;
  if (place.stream_time_ns == kNoTime) place.position_s = duration_s_;
  track(running.il_min, reading.il, place, std::less<>());
  track(running.il_max, reading.il, place, std::greater<>());
  track(running.ilr_min, reading.ilr, place, std::less<>());
  track(running.ilr_max, reading.ilr, place, std::greater<>());
  track(running.max_cll, light.max_rgb_nits, place, std::greater<>());
  track(running.max_fall, light.mean_max_rgb_nits, place, std::greater<>());
  for (const auto& [metric, value] : light.metrics) {
    const auto* known = std::ranges::find(kMetricsWithMaxima, metric);
    if (known != kMetricsWithMaxima.end())
      track(running.metric_maxima[known - kMetricsWithMaxima.begin()], value, place,
            std::greater<>());
  }

  DeclaredLight& declared = running.declared;
  declared.max_cll_nits = std::max(declared.max_cll_nits, conditions.declared.max_cll_nits);
  declared.max_fall_nits = std::max(declared.max_fall_nits, conditions.declared.max_fall_nits);
  declared.mastering_peak_nits =
      std::max(declared.mastering_peak_nits, conditions.declared.mastering_peak_nits);

  duration_s_ += weight_s;
  nit_seconds_ += light.mean_nits * weight_s;
  black_floor_nits_ = conditions.black_floor_nits;
  floored_means_.add(std::max(light.mean_nits, black_floor_nits_), weight_s);
  const auto pictures = static_cast<double>(frame.repeats);
  if (light.mean_max_rgb_nits) mean_max_rgbs_.add(*light.mean_max_rgb_nits, pictures);
  if (light.max_rgb_p9999_nits) max_rgb_p9999s_.add(*light.max_rgb_p9999_nits, pictures);
  active_picture_.feed(light, conditions.width_px, conditions.height_px);
}

Summary SummaryBuilder::summary(const Events& unfinished) const {
  Tally tally = tally_;
  tally.add(unfinished);
  Summary summary = tally.summary;
  if (summary.frames == 0) return summary;

  summary.duration_ns = to_ns(duration_s_);
  summary.mean_nits = nit_seconds_ / duration_s_;
  summary.il = image_level(*summary.mean_nits, black_floor_nits_);
  summary.il_p10 = std::log2(floored_means_.percentile_nits(10));
  summary.il_p50 = std::log2(floored_means_.percentile_nits(50));
  summary.il_p90 = std::log2(floored_means_.percentile_nits(90));
  if (!max_rgb_p9999s_.empty()) summary.max_cll_robust_nits = max_rgb_p9999s_.percentile_nits(99.5);
  if (!mean_max_rgbs_.empty()) summary.max_fall_robust_nits = mean_max_rgbs_.percentile_nits(99.75);

  const std::optional<double> max_cll_nits =
      summary.max_cll ? std::optional(summary.max_cll->value) : std::nullopt;
  const ActiveArea active = tally.frames_in_shots >= summary.frames
                                ? tally.area_of_shots()
                                : active_picture_.area(max_cll_nits).value();
  summary.active_width_px = active.width_px;
  summary.active_height_px = active.height_px;
  summary.max_fall_active_nits = active.max_fall_nits;
  if (max_cll_nits && active.max_fall_nits) {
    summary.content_light_level =
        fmt::format("{}:{}", whole_nits(*max_cll_nits), whole_nits(*active.max_fall_nits));
  }
  return summary;
}

}  // namespace hdrb
