#include "base/number_text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace hdrb {

std::string fixed_text(double value, int decimals) {
  std::array<char, 400> digits{};
  std::string text(
      digits.data(),
      std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, decimals).ptr);
  if (text.starts_with('-') && text.find_first_not_of("-0.") == std::string::npos) text.erase(0, 1);
  return text;
}

std::string rounded_text(double value, int digits) {
  const double magnitude = value == 0.0 ? 0.0 : std::floor(std::log10(std::abs(value)));
  const int decimals = std::clamp(digits - 1 - static_cast<int>(magnitude), 0, 9);
  std::string text = fixed_text(value, decimals);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string clock_text(uint64_t time_ns) {
  // To the nearest, or a sum of frame times could read 0:59.999.
  const uint64_t ms = (time_ns / 500'000 + 1) / 2;
  const auto padded = [](uint64_t count, uint64_t power_of_ten) {
    return std::to_string(power_of_ten + count).substr(1);
  };
  return std::to_string(ms / 3'600'000) + ":" + padded(ms / 60'000 % 60, 100) + ":" +
         padded(ms / 1000 % 60, 100) + "." + padded(ms % 1000, 1000);
}

}  // namespace hdrb
