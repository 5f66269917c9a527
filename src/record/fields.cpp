#include "record/fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/text.h"
#include "programme/figures.h"
#include "record/field_access.h"
#include "record/timecode.h"

namespace hdrb {
namespace {

constexpr double kLargestSetting = 1e10;

// The tables. Each names its fields once, for writing and for reading back.

template <class Edges, class Visit>
void dark_edge_table(Edges& edges, Visit& visit) {
  visit("dark-left", edges.left);
  visit("dark-right", edges.right);
  visit("dark-top", edges.top);
  visit("dark-bottom", edges.bottom);
}

template <class AnyReading, class Visit>
void reading_table(AnyReading& reading, Visit& visit) {
  visit("frame", reading.frame);
  visit("mean-luminance", reading.light.mean_nits);
  visit("il", reading.il);
  visit("til", reading.til);
  visit("ilr", reading.ilr);
  visit("max-rgb", reading.light.max_rgb_nits);
  visit("mean-max-rgb", reading.light.mean_max_rgb_nits);
  visit("transfer", reading.transfer);
  visit("bt2163", reading.bt2163);
  visit("max-rgb-p9999", reading.light.max_rgb_p9999_nits);
}

template <class Time, class Visit>
void time_table(Time& time, Visit& visit) {
  visit("timestamp", time.timestamp_ns);
  visit("stream-time", time.stream_time_ns);
  visit("running-time", time.running_time_ns);
  visit("duration", time.duration_ns);
}

// These follow the times, so that the CSV columns of earlier releases keep their places.
template <class AnyReading, class Visit>
void later_reading_table(AnyReading& reading, Visit& visit) {
  visit.unless("timecode", reading.time.timecode, std::string());
  visit.unless("utc", reading.time.utc_ns, kNoTime);
  visit("picture-change", reading.light.picture_change);
  visit.unless("corrupt", reading.time.corrupt, false);
  visit.unless("lost-frames", reading.time.lost_frames, uint64_t{0});
}

template <class AnyCue, class Visit>
void cue_table(AnyCue& cue, Visit& visit) {
  visit("cue", cue.kind);
  visit.unless("cue-id", cue.id, std::string());
  visit("planned-duration", cue.planned_duration_ns);
}

template <class Bars, class Visit>
void lit_bar_table(Bars& bars, Visit& visit) {
  visit("bar-top", bars.top_px);
  visit("bar-bottom", bars.bottom_px);
  visit("bar-max-rgb", bars.mean_max_rgb_nits);
}

template <class AnyAlarms, class Text, class Visit>
void alarm_table(AnyAlarms& alarms, Text& breached, Visit& visit) {
  visit("alarm-jump", alarms.jump_kind);
  visit.unless("alarm-stops", alarms.jump_peak_stops, 0.0);
  visit.unless("alarm-limits", breached, std::string());
}

// Every signal line has these.
template <class Settings, class Visit>
void adaptation_table(Settings& settings, Visit visit) {
  visit("rise-tau", settings.time_constants.rise_tau);
  visit("fall-tau", settings.time_constants.fall_tau);
  visit("ilr-high", settings.thresholds.ilr_high);
  visit("ilr-low", settings.thresholds.ilr_low);
}

template <class Settings, class Text, class Visit>
void limit_table(Settings& settings, Text& limits, Visit& visit) {
  visit.unless("initial-level", settings.initial_level_nits, 0.0);
  visit.unless("limits", limits, std::string());
  visit.unless("limit-hold", settings.limit_hold_s, 0.0);
}

template <class Declared, class Visit>
void declared_table(Declared& declared, Visit& visit) {
  visit("declared-max-cll", declared.max_cll_nits);
  visit("declared-max-fall", declared.max_fall_nits);
  visit("mastering-peak", declared.mastering_peak_nits);
}

template <class Stated, class Visit>
void stated_table(Stated& stated, Visit& visit) {
  visit("bits", stated.bits);
  visit("stated-width", stated.width_px);
  visit("stated-height", stated.height_px);
  visit("stated-transfer", stated.tags.transfer);
  visit("stated-primaries", stated.tags.primaries);
  visit("stated-matrix", stated.tags.matrix);
  visit("stated-range", stated.tags.range);
  visit("tags-agree", stated.tags_agree);
}

template <class AnyConditions, class Visit>
void conditions_table(AnyConditions& conditions, Visit& visit) {
  visit("transfer", conditions.signal.transfer);
  visit("matrix", conditions.signal.matrix);
  visit("range", conditions.signal.range);
  visit("primaries", conditions.signal.primaries);
  visit("hlg-peak", conditions.signal.display.hlg_peak_nits);
  visit("sdr-white", conditions.signal.display.sdr_white_nits);
  visit("sdr-black", conditions.signal.display.sdr_black_nits);
  visit("method", conditions.method);
  visit("colorimetry", conditions.caps_colorimetry);
  visit("width", conditions.width_px);
  visit("height", conditions.height_px);
  visit("caps-rate", conditions.caps_rate_hz);
  visit("frame-rate", conditions.forced_rate_hz);
  visit("black-floor", conditions.black_floor_nits);
  adaptation_table(conditions.programme, std::ref(visit));
  declared_table(conditions.declared, visit);
  visit.unless("row-step", conditions.row_step, 1);
  visit.unless("field-coded", conditions.field_coded, false);
}

void require_within(std::string_view name, std::optional<double> value, double low, double high) {
  if (value && !(*value >= low && *value <= high)) refuse_field(name, "is out of range");
}

void write_extreme(FieldWriter& write, std::string_view name,
                   const std::optional<Extreme>& extreme) {
  if (!extreme) return;
  write(name, extreme->value);
  write(fmt::format("{}-time", name), extreme->time_ns);
  write.unless(fmt::format("{}-timecode", name), extreme->timecode, std::string());
  write.unless(fmt::format("{}-utc", name), extreme->utc_ns, kNoTime);
}

enum class BufferTimes { with, without };

FieldWriter write_reading(const Reading& reading, BufferTimes times) {
  const FrameLight& light = reading.light;
  FieldWriter write;
  write.fields.reserve(32 + light.metrics.size());
  reading_table(reading, write);
  for (const auto& [name, value] : light.metrics) write(name, value);
  if (light.dark_edges) dark_edge_table(*light.dark_edges, write);
  if (times == BufferTimes::with) time_table(reading.time, write);
  later_reading_table(reading, write);
  if (light.lit_bars) lit_bar_table(*light.lit_bars, write);
  if (reading.time.cue) cue_table(*reading.time.cue, write);
  for (const Field& field : reading.unknown_fields) write.fields.push_back(field);
  return write;
}

void check_reading(const Reading& reading) {
  constexpr double kMaxNits = 1e6;
  const FrameLight& light = reading.light;
  require_within("mean-luminance", light.mean_nits, 0.0, kMaxNits);
  require_within("max-rgb", light.max_rgb_nits, 0.0, kMaxNits);
  require_within("mean-max-rgb", light.mean_max_rgb_nits, 0.0, kMaxNits);
  require_within("max-rgb-p9999", light.max_rgb_p9999_nits, 0.0, kMaxNits);
  require_within("picture-change", light.picture_change, 0.0, kMaxNits);
  require_within("il", reading.il, -64.0, 64.0);
  require_within("til", reading.til, -64.0, 64.0);
  require_within("ilr", reading.ilr, 0.0, 1.0);
  auto check_size = [](const char* name, double size) {
    require_within(name, size, 0, kMaxPictureSidePx);
  };
  if (light.dark_edges) dark_edge_table(*light.dark_edges, check_size);
  if (light.lit_bars) lit_bar_table(*light.lit_bars, check_size);
  if (!reading.time.timecode.empty() && !parse_timecode(reading.time.timecode))
    refuse_field("timecode", "is not a timecode");
}

}  // namespace

Fields frame_fields(const Reading& reading) {
  return write_reading(reading, BufferTimes::with).fields;
}

Fields meta_fields(const Reading& reading) {
  FieldWriter write = write_reading(reading, BufferTimes::without);
  const std::string breached = joined(reading.alarms.breached, ",");
  alarm_table(reading.alarms, breached, write);
  return std::move(write.fields);
}

Fields interval_fields(const Interval& interval) {
  FieldWriter write{frame_fields(interval.last)};
  write("frames", interval.frames);
  write("il-min", interval.il_min);
  write("il-max", interval.il_max);
  write("ilr-min", interval.ilr_min);
  write("ilr-max", interval.ilr_max);
  return std::move(write.fields);
}

Fields summary_fields(const Summary& summary) {
  FieldWriter write;
  write("frames", summary.frames);
  write("duration", summary.duration_ns);
  write("mean-luminance", summary.mean_nits);
  write("il", summary.il);
  write_extreme(write, "il-min", summary.il_min);
  write_extreme(write, "il-max", summary.il_max);
  write("il-p10", summary.il_p10);
  write("il-p50", summary.il_p50);
  write("il-p90", summary.il_p90);
  write_extreme(write, "ilr-min", summary.ilr_min);
  write_extreme(write, "ilr-max", summary.ilr_max);
  write("jumps", summary.jumps);
  write_extreme(write, "max-cll", summary.max_cll);
  write_extreme(write, "max-fall", summary.max_fall);
  write("max-cll-robust", summary.max_cll_robust_nits);
  write("max-fall-robust", summary.max_fall_robust_nits);
  declared_table(summary.declared, write);
  write("active-width", summary.active_width_px);
  write("active-height", summary.active_height_px);
  write("max-fall-active", summary.max_fall_active_nits);
  write("content-light-level", summary.content_light_level);
  if (summary.frames == 0) return std::move(write.fields);
  for (size_t kind = 0; kind < summary.jumps_by_kind.size(); ++kind)
    write(fmt::format("jumps-{}", name_of(static_cast<JumpKind>(kind))),
          summary.jumps_by_kind[kind]);
  write("breaches", summary.breaches);
  write("gaps", summary.gaps);
  write("gap-duration", summary.gap_duration_ns);
  write("missing-frames", summary.missing_frames);
  write("corrupt-frames", summary.corrupt_frames);
  write("shots", summary.shots);
  for (size_t i = 0; i < kMetricsWithMaxima.size(); ++i)
    write_extreme(write, fmt::format("{}-max", kMetricsWithMaxima[i]), summary.metric_maxima[i]);
  return std::move(write.fields);
}

Fields conditions_fields(const Conditions& conditions) {
  FieldWriter write;
  conditions_table(conditions, write);
  const std::string limits = limits_text(conditions.programme.limits);
  limit_table(conditions.programme, limits, write);
  if (conditions.stated) stated_table(*conditions.stated, write);
  return std::move(write.fields);
}

Fields cue_fields(const Cue& cue) {
  FieldWriter write;
  cue_table(cue, write);
  return std::move(write.fields);
}

Fields warning_fields(const Warning& warning) {
  return {{"message", warning.message},
          {"properties", list_of(warning.properties, std::identity())}};
}

Reading reading_from_fields(const Fields& fields) {
  FieldReader read(fields);
  Reading reading;
  FrameLight& light = reading.light;
  reading_table(reading, read);
  if (find_field(fields, "dark-left") != nullptr) dark_edge_table(light.dark_edges.emplace(), read);
  if (find_field(fields, "timestamp") != nullptr) time_table(reading.time, read);
  later_reading_table(reading, read);
  if (find_field(fields, "bar-top") != nullptr) lit_bar_table(light.lit_bars.emplace(), read);
  if (find_field(fields, "cue") != nullptr) cue_table(reading.time.cue.emplace(), read);
  std::string breached;
  alarm_table(reading.alarms, breached, read);
  reading.alarms.breached = split(breached, ',');
  for (Field& field : read.unread()) {
    if (is_metric(field.name)) {
      light.metrics.emplace_back(field.name, required_field<double>(fields, field.name));
    } else {
      reading.unknown_fields.push_back(std::move(field));
    }
  }
  check_reading(reading);
  return reading;
}

Conditions conditions_from_fields(const Fields& fields) {
  FieldReader read(fields);
  Conditions conditions;
  conditions_table(conditions, read);
  if (find_field(fields, "stated-width") != nullptr)
    stated_table(conditions.stated.emplace(), read);
  apply_programme_settings(fields, conditions.programme);
  require_within("width", conditions.width_px, 1, kMaxPictureSidePx);
  require_within("height", conditions.height_px, 1, kMaxPictureSidePx);
  require_within("row-step", conditions.row_step, 1, kMaxPictureSidePx);
  require_within("black-floor", conditions.black_floor_nits, 1 / kLargestSetting, kLargestSetting);
  if (conditions.forced_rate_hz != 0.0)
    require_within("frame-rate", conditions.forced_rate_hz, 1 / kLargestSetting, kLargestSetting);
  return conditions;
}

Warning warning_from_fields(const Fields& fields) {
  Warning warning{required_field<std::string>(fields, "message")};
  for (const Field& item : required_field<List>(fields, "properties").items)
    warning.properties.push_back(required_field<std::string>({item}, item.name));
  return warning;
}

bool is_programme_setting(std::string_view name) {
  // With no value at its default, the tables name every setting.
  const ProgrammeSettings settings{.initial_level_nits = 1.0, .limit_hold_s = 1.0};
  const std::string limits = "none";
  FieldWriter write;
  adaptation_table(settings, std::ref(write));
  limit_table(settings, limits, write);
  return find_field(write.fields, name) != nullptr;
}

void apply_programme_settings(const Fields& fields, ProgrammeSettings& settings) {
  FieldReader read(fields);
  adaptation_table(settings, [&](const char* name, double& value) {
    read.unless(name, value, value);
    require_within(name, value, 0.0, kLargestSetting);
  });
  std::string limits = limits_text(settings.limits);
  limit_table(settings, limits, read);
  settings.limits = parse_limits(limits);
  require_within("initial-level", settings.initial_level_nits, 0.0, kLargestSetting);
}

}  // namespace hdrb
