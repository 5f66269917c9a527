#include "base/number_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

namespace hdrb {
namespace {

std::string calendar_text(uint64_t utc_ns, const char* format) {
  const auto seconds = static_cast<time_t>(utc_ns / 1'000'000'000);
  tm calendar{};
  gmtime_r(&seconds, &calendar);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), format, &calendar)};
}

}  // namespace

std::string fixed_text(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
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
  return fmt::format("{}:{:02}:{:02}.{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60,
                     ms % 1000);
}

std::string utc_text(uint64_t utc_ns) {
  return fmt::format("{}.{:03}", calendar_text(utc_ns, "%Y-%m-%d %H:%M:%S"),
                     utc_ns / 1'000'000 % 1000);
}

std::string utc_stamp(uint64_t utc_ns) { return calendar_text(utc_ns, "%Y%m%dT%H%M%SZ"); }

}  // namespace hdrb
