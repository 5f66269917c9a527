#include "record/fields.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <type_traits>

namespace hdrb {
namespace {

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

template <class Declared, class Visit>
void declared_table(Declared& declared, Visit& visit) {
  visit("declared-max-cll", declared.max_cll_nits);
  visit("declared-max-fall", declared.max_fall_nits);
  visit("mastering-peak", declared.mastering_peak_nits);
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
  visit("rise-tau", conditions.time_constants.rise_tau);
  visit("fall-tau", conditions.time_constants.fall_tau);
  visit("ilr-high", conditions.thresholds.ilr_high);
  visit("ilr-low", conditions.thresholds.ilr_low);
  declared_table(conditions.declared, visit);
}

struct FieldWriter {
  Fields fields;

  template <class Value>
  void operator()(std::string_view name, const Value& value) {
    if constexpr (std::is_enum_v<Value>) {
      fields.push_back({std::string(name), std::string(name_of(value))});
    } else {
      fields.push_back({std::string(name), value});
    }
  }
  template <class Value>
  void operator()(std::string_view name, const std::optional<Value>& value) {
    if (value) (*this)(name, *value);
  }
  void operator()(std::string_view name, const Extreme& extreme) {
    (*this)(name, extreme.value);
    (*this)(std::string(name) + "-time", extreme.time_ns);
  }
};

[[noreturn]] void refuse_field(std::string_view name, const char* fault) {
  throw std::invalid_argument("the field '" + std::string(name) + "' " + fault);
}

// JSON has one kind of number, so whole numbers convert.
template <class Value>
std::optional<Value> value_as(const FieldValue& value) {
  if constexpr (std::is_enum_v<Value>) {
    const auto* name = std::get_if<std::string>(&value);
    return name != nullptr ? enum_named<Value>(*name) : std::nullopt;
  } else {
    if (const auto* exact = std::get_if<Value>(&value)) return *exact;
    if constexpr (std::is_same_v<Value, double> || std::is_same_v<Value, int>) {
      const auto* whole = std::get_if<uint64_t>(&value);
      if (whole != nullptr && *whole <= std::numeric_limits<int>::max())
        return static_cast<Value>(*whole);
      if (const auto* signed_whole = std::get_if<int>(&value))
        return static_cast<Value>(*signed_whole);
    }
    return std::nullopt;
  }
}

class FieldReader {
 public:
  explicit FieldReader(const Fields& fields) : fields_(fields), used_(fields.size()) {}

  template <class Value>
  void operator()(std::string_view name, std::optional<Value>& value) {
    const auto field = std::ranges::find(fields_, name, &Field::name);
    if (field == fields_.end()) return;
    used_[field - fields_.begin()] = true;
    value = value_as<Value>(field->value);
    if (!value) refuse_field(name, "has a value of the wrong kind");
  }
  template <class Value>
  void operator()(std::string_view name, Value& value) {
    std::optional<Value> found;
    (*this)(name, found);
    if (!found) refuse_field(name, "is missing");
    value = *found;
  }

  // The metrics' names depend on the settings, so they are the numbers that no table took.
  [[nodiscard]] MetricValues other_numbers() const {
    MetricValues values;
    for (size_t i = 0; i < fields_.size(); ++i) {
      const std::optional<double> number =
          used_[i] ? std::nullopt : value_as<double>(fields_[i].value);
      if (number) values.emplace_back(fields_[i].name, *number);
    }
    return values;
  }

 private:
  const Fields& fields_;
  std::vector<bool> used_;
};

void require_within(std::string_view name, std::optional<double> value, double low, double high) {
  if (value && !(*value >= low && *value <= high)) refuse_field(name, "is out of range");
}

FieldWriter write_meta(const Reading& reading) {
  FieldWriter write;
  write.fields.reserve(24 + reading.light.metrics.size());
  reading_table(reading, write);
  for (const auto& [name, value] : reading.light.metrics) write(name, value);
  if (reading.light.dark_edges) dark_edge_table(*reading.light.dark_edges, write);
  return write;
}

}  // namespace

const FieldValue* find_field(const Fields& fields, std::string_view name) {
  const auto field = std::ranges::find(fields, name, &Field::name);
  return field == fields.end() ? nullptr : &field->value;
}

template <class T>
T required_field(const Fields& fields, std::string_view name) {
  T value{};
  FieldReader{fields}(name, value);
  return value;
}
template int required_field(const Fields&, std::string_view);
template uint64_t required_field(const Fields&, std::string_view);
template double required_field(const Fields&, std::string_view);
template std::string required_field(const Fields&, std::string_view);

Fields meta_fields(const Reading& reading) { return write_meta(reading).fields; }

Fields frame_fields(const Reading& reading) {
  FieldWriter write = write_meta(reading);
  time_table(reading.time, write);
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

Fields jump_fields(const Reading& reading, JumpDirection direction) {
  FieldWriter write{frame_fields(reading)};
  write("direction", direction);
  write("stops", reading.il - reading.til);
  return std::move(write.fields);
}

Fields summary_fields(const Summary& summary) {
  FieldWriter write;
  write("frames", summary.frames);
  write("duration", summary.duration_ns);
  write("mean-luminance", summary.mean_nits);
  write("il", summary.il);
  write("il-min", summary.il_min);
  write("il-max", summary.il_max);
  write("il-p10", summary.il_p10);
  write("il-p50", summary.il_p50);
  write("il-p90", summary.il_p90);
  write("ilr-min", summary.ilr_min);
  write("ilr-max", summary.ilr_max);
  write("jumps", summary.jumps);
  write("max-cll", summary.max_cll);
  write("max-fall", summary.max_fall);
  write("max-cll-robust", summary.max_cll_robust_nits);
  write("max-fall-robust", summary.max_fall_robust_nits);
  declared_table(summary.declared, write);
  write("active-width", summary.active_width_px);
  write("active-height", summary.active_height_px);
  write("max-fall-active", summary.max_fall_active_nits);
  write("content-light-level", summary.content_light_level);
  return std::move(write.fields);
}

Fields conditions_fields(const Conditions& conditions) {
  FieldWriter write;
  conditions_table(conditions, write);
  return std::move(write.fields);
}

Reading reading_from_fields(const Fields& fields) {
  constexpr double kMaxNits = 1e6;
  FieldReader read(fields);
  Reading reading;
  FrameLight& light = reading.light;
  reading_table(reading, read);
  if (find_field(fields, "dark-left") != nullptr) {
    Margins& edges = light.dark_edges.emplace();
    dark_edge_table(edges, read);
    auto check = [](const char* name, int px) { require_within(name, px, 0, kMaxPictureSidePx); };
    dark_edge_table(edges, check);
  }
  if (find_field(fields, "timestamp") != nullptr) time_table(reading.time, read);
  light.metrics = read.other_numbers();

  require_within("mean-luminance", light.mean_nits, 0.0, kMaxNits);
  require_within("max-rgb", light.max_rgb_nits, 0.0, kMaxNits);
  require_within("mean-max-rgb", light.mean_max_rgb_nits, 0.0, kMaxNits);
  require_within("max-rgb-p9999", light.max_rgb_p9999_nits, 0.0, kMaxNits);
  require_within("il", reading.il, -64.0, 64.0);
  require_within("til", reading.til, -64.0, 64.0);
  require_within("ilr", reading.ilr, 0.0, 1.0);
  return reading;
}

Conditions conditions_from_fields(const Fields& fields) {
  constexpr double kLargest = 1e10;
  FieldReader read(fields);
  Conditions conditions;
  conditions_table(conditions, read);
  require_within("width", conditions.width_px, 1, kMaxPictureSidePx);
  require_within("height", conditions.height_px, 1, kMaxPictureSidePx);
  require_within("black-floor", conditions.black_floor_nits, 1 / kLargest, kLargest);
  require_within("rise-tau", conditions.time_constants.rise_tau, 0.0, kLargest);
  require_within("fall-tau", conditions.time_constants.fall_tau, 0.0, kLargest);
  if (conditions.forced_rate_hz != 0.0)
    require_within("frame-rate", conditions.forced_rate_hz, 1 / kLargest, kLargest);
  return conditions;
}

}  // namespace hdrb
