#include "engine/setting_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>

#include "base/number_text.h"
#include "base/text.h"
#include "colour/tag_names.h"
#include "measure/metrics.h"
#include "programme/limits.h"

namespace hdrb {
namespace {

// Decimal, even with a leading zero, or hexadecimal after 0x.
std::optional<int> whole_number_in(std::string_view text, double low, double high) {
  const bool is_hex = text.starts_with("0x");
  const char* end = text.data() + text.size();
  int number = 0;
  const auto parsed =
      std::from_chars(text.data() + (is_hex ? 2 : 0), end, number, is_hex ? 16 : 10);
  if (parsed.ec != std::errc() || parsed.ptr != end || number < low || number > high)
    return std::nullopt;
  return number;
}

// By its name, or by its number as gst-inspect lists it.
std::optional<unsigned> parse_choice(const Setting& setting, const std::string& text) {
  const std::string name = usual_tag_name(setting.name, text);
  const size_t count = setting.choices.size();
  for (size_t i = 0; i < count; ++i) {
    if (name == setting.choices[i].name) return setting.value_of_choice(i);
  }
  return whole_number_in(text, 0, setting.value_of_choice(count) - 1);
}

std::optional<unsigned> parse_flags(const Setting& setting, std::string text) {
  std::ranges::replace(text, ',', '+');
  unsigned flags = 0;
  for (const std::string& name : split(text, '+')) {
    const std::optional<unsigned> flag = parse_choice(setting, std::string(trimmed(name)));
    if (!flag) return std::nullopt;
    flags |= *flag;
  }
  return flags;
}

Fraction lowest_terms(int numerator, int denominator) {
  const int divisor = std::gcd(numerator, denominator);
  return {numerator / divisor, denominator / divisor};
}

std::optional<Fraction> parse_frame_rate(std::string_view text) {
  constexpr double kLargest = std::numeric_limits<int>::max();
  if (text.find('.') == text.npos) {
    const size_t slash = text.find('/');
    const std::optional<int> frames = whole_number_in(text.substr(0, slash), 0, kLargest);
    const std::optional<int> seconds =
        slash == text.npos ? 1 : whole_number_in(text.substr(slash + 1), 1, kLargest);
    return frames && seconds ? std::optional(lowest_terms(*frames, *seconds)) : std::nullopt;
  }
  constexpr double kHighestDecimalHz = 1e6;
  const std::optional<double> hz = parse_number(text);
  if (!hz || (*hz < 0.001 && *hz != 0.0) || *hz > kHighestDecimalHz) return std::nullopt;
  // 29.97 and 23.98 are the rounded names of 30000/1001 and 24000/1001.
  for (const int whole_hz : {12, 15, 24, 30, 48, 60, 120, 240}) {
    if (std::abs(*hz - whole_hz / 1.001) < 0.005) return Fraction(whole_hz * 1000, 1001);
  }
  return lowest_terms(static_cast<int>(std::lround(*hz * 1000)), 1000);
}

bool lists_percentiles(const std::string& text) {
  try {
    parse_percentiles(text);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

// Each takes the default value, only for its type.
struct SettingParser {
  using Parsed = std::optional<SettingValue>;

  const Setting& setting;
  const std::string& typed;
  std::string text = lower_case(trimmed(typed).substr(trimmed(typed).starts_with('+') ? 1 : 0));

  Parsed operator()(bool /*initial*/) const {
    if (text == "true" || text == "yes" || text == "1") return true;
    if (text == "false" || text == "no" || text == "0") return false;
    return std::nullopt;
  }
  Parsed operator()(int /*initial*/) const {
    return whole_number_in(text, setting.low, setting.high);
  }
  Parsed operator()(unsigned /*initial*/) const {
    if (setting.is_flags) return parse_flags(setting, text);
    if (!setting.choices.empty()) return parse_choice(setting, text);
    return std::optional<unsigned>(whole_number_in(text, setting.low, setting.high));
  }
  Parsed operator()(double /*initial*/) const {
    const std::optional<double> number = parse_number(text);
    return number >= setting.low && number <= setting.high ? number : std::nullopt;
  }
  Parsed operator()(const Fraction& /*initial*/) const { return parse_frame_rate(text); }
  Parsed operator()(const std::string& /*initial*/) const {
    const std::string_view name = setting.name;
    if (name == "limits") return limits_text(parse_limits(typed));
    if (name == "percentiles") return lists_percentiles(text) ? Parsed(text) : std::nullopt;
    return typed;
  }
};

}  // namespace

SettingValue parse_setting(const Setting& setting, const std::string& typed) {
  const std::optional<SettingValue> value =
      std::visit(SettingParser{setting, typed}, setting.get({}));
  if (value) return *value;
  throw std::invalid_argument(
      fmt::format("{} cannot be '{}' ({})", setting.name, typed, values_text(setting)));
}

void set_from_text(MeterSettings& settings, std::string_view name, const std::string& typed) {
  const Setting& setting = setting_named(name);
  setting.set(settings, parse_setting(setting, typed));
}

std::string setting_text(const Setting& setting, const SettingValue& value) {
  if (!setting.choices.empty()) {
    const unsigned held = std::get<unsigned>(value);
    if (!setting.is_flags || held == 0) return setting.choices.at(held).name;
    std::vector<std::string> names;
    for (size_t i = 0; i < setting.choices.size(); ++i) {
      if ((held & setting.value_of_choice(i)) != 0) names.emplace_back(setting.choices[i].name);
    }
    return joined(names, "+");
  }
  return std::visit(
      []<class Type>(const Type& held) {
        if constexpr (std::is_same_v<Type, Fraction>) {
          return fmt::format("{}/{}", held.first, held.second);
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

std::string values_text(const Setting& setting) {
  if (setting.example != nullptr) return fmt::format("as in {}", setting.example);
  if (!setting.choices.empty()) {
    std::vector<std::string> names(setting.choices.size());
    std::ranges::transform(setting.choices, names.begin(), &Setting::Choice::name);
    return joined(names, ", ") + (setting.is_flags ? ", with + between" : "");
  }
  if (std::holds_alternative<bool>(setting.get({}))) return "true or false";
  if (setting.high == std::numeric_limits<int>::max())
    return fmt::format("a whole number from {}", setting.low);
  return fmt::format("{} to {}", rounded_text(setting.low, 6), rounded_text(setting.high, 6));
}

Fields measuring_settings(const MeterSettings& settings) {
  Fields fields;
  for (const Setting& setting : setting_table()) {
    if (setting.role != Setting::Role::measuring) continue;
    const SettingValue value = setting.get(settings);
    std::visit(
        [&]<class Type>(const Type& held) {
          if constexpr (std::is_same_v<Type, unsigned> || std::is_same_v<Type, Fraction>) {
            fields.emplace_back(setting.name, setting_text(setting, value));
          } else {
            fields.emplace_back(setting.name, held);
          }
        },
        value);
  }
  return fields;
}

}  // namespace hdrb
