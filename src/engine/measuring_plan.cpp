#include "engine/measuring_plan.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "colour/transfer.h"
#include "engine/setting_text.h"
#include "measure/flash_detector.h"
#include "measure/metrics.h"
#include "programme/figures.h"

namespace hdrb {
namespace {

// Settings that are given up together.
using SettingGroup = std::vector<const char*>;

class WrongSettings : public std::invalid_argument {
 public:
  WrongSettings(const std::string& cause, std::vector<SettingGroup> groups)
      : std::invalid_argument(cause), suspects(std::move(groups)) {}

  std::vector<SettingGroup> suspects;  // in the order in which to give them up
};

template <class Check>
auto blaming(const std::vector<SettingGroup>& suspects, Check check) {
  try {
    return check();
  } catch (const std::invalid_argument& error) {
    throw WrongSettings(error.what(), suspects);
  }
}

void check_scene_statistics(const MeterSettings& settings) {
  if (settings.method == Method::luma) {
    throw WrongSettings(
        "the st2094-40 statistics need R, G and B, which method=luma does not measure",
        {{"metrics"}, {"method"}});
  }
  if (settings.row_step > 1) {
    throw WrongSettings(
        fmt::format("the st2094-40 statistics need the picture's peaks, which row-step={} can miss",
                    settings.row_step),
        {{"metrics"}, {"row-step"}});
  }
}

void check_has_every_pixel(const MeterSettings& settings, const char* metrics) {
  if (settings.method == Method::luma) {
    throw WrongSettings(
        fmt::format("metrics={} needs R, G and B, which method=luma does not measure", metrics),
        {{"metrics"}, {"method"}});
  }
  if (settings.row_step > 1) {
    throw WrongSettings(fmt::format("metrics={} needs every pixel, and row-step={} leaves some out",
                                    metrics, settings.row_step),
                        {{"metrics"}, {"row-step"}});
  }
}

MeasuringPlan plan_for_any_video(const MeterSettings& settings) {
  const auto has = [&](MetricFlag flag) { return (settings.metrics & flag) != 0; };
  const Limits limits = blaming({{"limits"}}, [&] { return parse_limits(settings.limits); });
  blaming({{"limits"}, {"row-step", "method"}},
          [&] { check_limits_can_be_measured(limits, settings.method, settings.row_step); });
  if (has(kSceneMetrics)) check_scene_statistics(settings);
  if (has(kFlashMetrics)) check_has_every_pixel(settings, "flashes");
  if (has(kSignalMetrics)) check_has_every_pixel(settings, "signal");

  MeterConfig config{.method = settings.method,
                     .black_floor_nits = settings.black_floor_nits,
                     .row_step = settings.row_step,
                     .picture_change = settings.shots};
  config.metrics.scaled = has(kScaledMetrics);
  config.metrics.spatial = has(kSpatialMetrics);
  config.metrics.distribution = has(kDistributionMetrics);
  config.metrics.st2094_40 = has(kSceneMetrics);
  config.metrics.flashes = has(kFlashMetrics);
  config.metrics.signal = has(kSignalMetrics);
  config.metrics.power = settings.power;
  config.metrics.percentiles =
      blaming({{"percentiles"}}, [&] { return parse_percentiles(settings.percentiles); });
  switch_on_for_limits(limits, config);
  config.picture_change |= config.metrics.st2094_40;  // those statistics are for each shot

  Conditions conditions{
      .method = settings.method,
      .row_step = settings.row_step,
      .forced_rate_hz = static_cast<double>(settings.frame_rate.first) / settings.frame_rate.second,
      .black_floor_nits = settings.black_floor_nits,
      .programme = settings.programme};
  conditions.programme.limits = limits;
  return {settings, config, conditions};
}

Margins crop_of_rows(Margins crop, FrameRows rows) {
  if (rows == FrameRows::all) return crop;
  crop.top = crop.top / 2 + (rows == FrameRows::top_field ? crop.top % 2 : 0);
  crop.bottom = crop.bottom / 2 + (rows == FrameRows::bottom_field ? crop.bottom % 2 : 0);
  return crop;
}

void check_crop(const Margins& frame_crop, const FrameShape& shape) {
  for (const FrameRows field : {FrameRows::top_field, FrameRows::bottom_field}) {
    const Margins crop = crop_of_rows(frame_crop, shape.is_field ? field : FrameRows::all);
    if (int64_t{crop.left} + crop.right < shape.width_px &&
        int64_t{crop.top} + crop.bottom < shape.height_px)
      continue;
    throw WrongSettings(
        fmt::format(
            "crop-left, crop-right, crop-top and crop-bottom leave nothing of the {}x{} picture",
            shape.width_px, shape.height_px),
        {{"crop-left", "crop-right", "crop-top", "crop-bottom"}});
  }
}

// Takes from `fallback` the first of the suspects that differs from it. Returns the warning to
// give, or nothing if none differs.
std::optional<Warning> give_up_a_suspect(const WrongSettings& fault, const MeterSettings& fallback,
                                         MeterSettings& settings) {
  for (const SettingGroup& group : fault.suspects) {
    Warning warning{fmt::format("{}. Measuring goes on with", fault.what())};
    for (const char* name : group) {
      const Setting& setting = setting_named(name);
      const SettingValue value = setting.get(fallback);
      if (setting.get(settings) == value) continue;
      setting.set(settings, value);
      const std::string text = setting_text(setting, value);
      warning.message += fmt::format(" {}={}", name, text.empty() ? "none" : text);
      warning.properties.emplace_back(name);
    }
    warning.message += '.';
    if (!warning.properties.empty()) return warning;
  }
  return std::nullopt;
}

}  // namespace

void check_settings(const MeterSettings& settings) { plan_for_any_video(settings); }

double lead_in_s(const MeterSettings& settings) {
  return plan_for_any_video(settings).config.metrics.flashes ? kFlashLeadInS : 0.0;
}

MeasuringPlan plan_measuring(const MeterSettings& settings, const FrameShape& shape) {
  MeasuringPlan plan = plan_for_any_video(settings);
  const ResolvedSignal resolved = blaming({{"matrix"}, {"transfer"}}, [&] {
    return resolve_signal(shape.format.colour, settings.overrides, settings.display);
  });
  const Signal& signal = resolved.signal;
  blaming({{"sdr-black", "sdr-white"}, {"transfer"}}, [&] { return TransferCurve(signal); });
  if (plan.config.metrics.st2094_40 && signal.transfer != Transfer::pq) {
    throw WrongSettings(
        fmt::format("the st2094-40 statistics are defined only for PQ, but this video is {}",
                    name_of(signal.transfer)),
        {{"transfer"}, {(settings.metrics & kSceneMetrics) != 0 ? "metrics" : "limits"}});
  }
  check_crop(settings.crop, shape);

  plan.config.signal = plan.conditions.signal = signal;
  plan.conditions.caps_colorimetry = shape.format.colorimetry;
  plan.conditions.caps_rate_hz = shape.format.rate_hz;
  plan.conditions.field_coded = shape.is_field;
  plan.conditions.declared = shape.format.declared;
  const StreamColour& colour = shape.format.colour;
  plan.conditions.stated = {colour.tags, colour.tags_agree, colour.bits, shape.width_px,
                            shape.height_px * (shape.is_field ? 2 : 1)};
  if (resolved.warning) plan.warnings.push_back(*resolved.warning);
  return plan;
}

MeasuringPlan plan_measuring(const MeterSettings& wanted, const FrameShape& shape,
                             const MeterSettings& earlier) {
  MeterSettings settings = wanted;
  MeterSettings fallback = earlier;
  std::vector<Warning> refusals;
  for (;;) {
    try {
      MeasuringPlan plan = plan_measuring(settings, shape);
      plan.warnings.insert(plan.warnings.end(), refusals.begin(), refusals.end());
      return plan;
    } catch (const WrongSettings& fault) {
      std::optional<Warning> refusal = give_up_a_suspect(fault, fallback, settings);
      // The video has changed, and the earlier settings no longer suit it either.
      if (!refusal && give_up_a_suspect(fault, {}, fallback))
        refusal = give_up_a_suspect(fault, fallback, settings);
      if (!refusal) throw;
      refusals.push_back(*refusal);
    }
  }
}

Picture cropped(Picture picture, const Margins& frame_crop, FrameRows rows) {
  const Margins crop = crop_of_rows(frame_crop, rows);
  const Region& shown = picture.region;
  picture.region = {shown.x + crop.left, shown.y + crop.top, shown.width - crop.left - crop.right,
                    shown.height - crop.top - crop.bottom};
  return picture;
}

}  // namespace hdrb
