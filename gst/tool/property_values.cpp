#include "tool/property_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "base/number_text.h"
#include "base/text.h"
#include "common/handles.h"
#include "measure/metrics.h"
#include "programme/limits.h"
#include "tool/subcommands.h"

namespace hdrb {
namespace {

struct Synonyms {
  std::string_view property;
  std::string_view value;
  std::string_view other_names;  // with commas between; mostly FFmpeg's
};

constexpr auto kSynonyms = std::to_array<Synonyms>({
    {"transfer", "pq", "smpte2084,smpte-st-2084,st2084"},
    {"transfer", "hlg", "arib-std-b67"},
    {"transfer", "bt1886", "sdr,bt709,bt601,smpte170m,smpte240m,bt2020-10,bt2020-12"},
    {"matrix", "bt2020", "bt2020nc,bt2020-ncl"},
    {"matrix", "bt601", "smpte170m,bt470bg"},
    {"matrix", "derived", "chroma-derived-nc"},
    {"matrix", "rgb", "gbr"},
    {"range", "narrow", "tv,mpeg,limited"},
    {"range", "full", "pc,jpeg"},
    {"primaries", "p3", "smpte432,display-p3,p3-d65"},
});

std::string own_name(std::string_view property, std::string name) {
  std::ranges::replace(name, '_', '-');
  std::erase(name, '.');  // as in BT.709
  for (const Synonyms& synonyms : kSynonyms) {
    if (synonyms.property == property &&
        std::ranges::count(split(synonyms.other_names, ','), name) > 0)
      return std::string(synonyms.value);
  }
  return name;
}

// 29.97 and 23.98 are the rounded names of 30000/1001 and 24000/1001.
std::string rate_as_fraction(const std::string& text) {
  constexpr double kHighestDecimalHz = 1e6;
  const std::optional<double> hz =
      text.find('.') != std::string::npos ? parse_number(text) : std::nullopt;
  if (!hz || *hz < 0.001 || *hz > kHighestDecimalHz) return text;
  for (const int whole_hz : {12, 15, 24, 30, 48, 60, 120, 240}) {
    if (std::abs(*hz - whole_hz / 1.001) < 0.005) return fmt::format("{}/1001", whole_hz * 1000);
  }
  return fmt::format("{}/1000", std::lround(*hz * 1000));
}

template <class Type>
std::string nicks_text(const Type& type) {
  std::vector<std::string> nicks;
  for (const auto& value : std::span(type.values, type.n_values))
    nicks.emplace_back(value.value_nick);
  return joined(nicks, ", ");
}

}  // namespace

std::string values_text(GParamSpec* spec) {
  if (G_IS_PARAM_SPEC_ENUM(spec)) return nicks_text(*G_PARAM_SPEC_ENUM(spec)->enum_class);
  if (G_IS_PARAM_SPEC_FLAGS(spec))
    return fmt::format("{}, with + between", nicks_text(*G_PARAM_SPEC_FLAGS(spec)->flags_class));
  if (G_IS_PARAM_SPEC_DOUBLE(spec)) {
    const GParamSpecDouble* range = G_PARAM_SPEC_DOUBLE(spec);
    return fmt::format("{} to {}", rounded_text(range->minimum, 6),
                       rounded_text(range->maximum, 6));
  }
  if (G_IS_PARAM_SPEC_UINT(spec)) return fmt::format("0 to {}", G_PARAM_SPEC_UINT(spec)->maximum);
  if (G_IS_PARAM_SPEC_INT(spec)) {
    const GParamSpecInt* range = G_PARAM_SPEC_INT(spec);
    return range->maximum == G_MAXINT ? fmt::format("a whole number from {}", range->minimum)
                                      : fmt::format("{} to {}", range->minimum, range->maximum);
  }
  if (spec->value_type == GST_TYPE_FRACTION) return "as in 25, 29.97 or 60000/1001";
  return std::string_view(spec->name) == "limits"
             ? "as in mean-luminance=5..160,max-rgb=1000,jump=4"
             : "as in 10,50,99.5";
}

std::string checked_value(GParamSpec* spec, const std::string& typed) {
  const std::string_view property = spec->name;
  if (property == "limits") return limits_text(parse_limits(typed));
  std::string text = lower_case(typed);
  if (G_IS_PARAM_SPEC_ENUM(spec)) text = own_name(property, text);
  if (G_IS_PARAM_SPEC_FLAGS(spec)) std::ranges::replace(text, ',', '+');
  if (spec->value_type == GST_TYPE_FRACTION) text = rate_as_fraction(text);
  // GStreamer would read 0140 as octal.
  while (text.size() > 1 && text[0] == '0' && g_ascii_isdigit(text[1])) text.erase(0, 1);
  Value value(spec->value_type);
  bool valid = g_utf8_validate(text.c_str(), -1, nullptr) && !text.ends_with("/0") &&
               gst_value_deserialize(value.get(), text.c_str()) &&
               !g_param_value_validate(spec, value.get());
  try {
    if (property == "percentiles") parse_percentiles(text);
  } catch (const std::invalid_argument&) {
    valid = false;
  }
  if (!valid)
    throw UsageError(fmt::format("--{} cannot be '{}' ({})", property, typed, values_text(spec)));
  return text;
}

}  // namespace hdrb
