// The user's limits, as in "mean-luminance=5..160,max-rgb=declared,jump=4".
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hdrb {

// Stands where a field's name would, for the limit on a jump's peak in stops.
constexpr std::string_view kJumpLimit = "jump";

struct Limit {
  std::string field;
  std::optional<double> low{};
  std::optional<double> high{};
  bool high_is_declared = false;  // the stream's own MaxCLL or MaxFALL

  bool operator==(const Limit&) const = default;
};
using Limits = std::vector<Limit>;

// Empty text and "none" have no limits. Throws std::invalid_argument, naming the bad item.
Limits parse_limits(std::string_view text);
std::string limits_text(const Limits& limits);
// The lowest, if there are several.
std::optional<double> jump_limit_stops(const Limits& limits);

}  // namespace hdrb
