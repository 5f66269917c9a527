// The one table of a Meter's settings. It gives the element's properties, the command's options,
// C's strings, Python's keywords and the header of a log.
#pragma once

#include <functional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "base/field.h"
#include "engine/settings.h"

namespace hdrb {

// A choice, or a set of flags, is `unsigned`.
using SettingValue = std::variant<bool, int, unsigned, double, Fraction, std::string>;

struct Setting {
  enum class Role {
    measuring,  // it affects the results, and so stands in a log's header
    running,    // it affects only how the work is done
    starting,   // likewise, and it counts only at the start
  };
  struct Choice {
    const char* name;
    const char* description;
  };

  const char* name;
  const char* title;
  const char* help;
  Role role = Role::measuring;
  double low = 0.0;  // of a number
  double high = 0.0;
  // The value is an index into these. For flags, the first is 0 and the others are 1, 2, 4…
  std::vector<Choice> choices{};
  bool is_flags = false;
  const char* example = nullptr;  // of a fraction or a text

  std::function<SettingValue(const MeterSettings&)> get{};
  std::function<void(MeterSettings&, const SettingValue&)> set{};  // it checks nothing

  [[nodiscard]] unsigned value_of_choice(size_t index) const {
    return is_flags ? (1U << index) >> 1 : static_cast<unsigned>(index);
  }
};

std::span<const Setting> setting_table();
// Throws std::invalid_argument if there is none.
const Setting& setting_named(std::string_view name);

}  // namespace hdrb
