#include "programme/limits.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "base/text.h"
#include "programme/figures.h"

namespace hdrb {
namespace {

constexpr std::string_view kDeclared = "declared";

[[noreturn]] void refuse_limit(std::string_view item, std::string_view fault) {
  throw std::invalid_argument(fmt::format(
      "the limit '{}' {}. Write FIELD=HIGH or FIELD=LOW..HIGH, with commas between limits. The "
      "fields are {}, {}",
      item, fault, kJumpLimit, figure_names_text()));
}

std::optional<double> parse_bound(std::string_view item, std::string_view text) {
  if (text.empty()) return std::nullopt;
  const std::optional<double> bound = parse_number(text);
  if (!bound) refuse_limit(item, fmt::format("has '{}' where a number should be", text));
  return bound;
}

Limit parse_limit(std::string_view item) {
  const std::string text = lower_case(item);
  const size_t equals = text.find('=');
  if (equals == std::string::npos) refuse_limit(item, "has no '='");
  const std::string_view name = trimmed(std::string_view(text).substr(0, equals));
  const std::string_view bounds = std::string_view(text).substr(equals + 1);

  Limit limit{name == kJumpLimit ? std::string(name) : figure_named(name)};
  if (name == "max-cll" || name == "maxcll")
    refuse_limit(item, "names a whole programme's figure: a frame's is max-rgb");
  if (name == "max-fall" || name == "maxfall")
    refuse_limit(item, "names a whole programme's figure: a frame's is mean-max-rgb");
  if (limit.field.empty()) refuse_limit(item, "does not name a field");
  if (bounds.find("...") != std::string_view::npos) refuse_limit(item, "has three dots");
  const size_t dots = bounds.find("..");
  const std::string_view high =
      trimmed(dots == std::string_view::npos ? bounds : bounds.substr(dots + 2));
  if (dots != std::string_view::npos)
    limit.low = parse_bound(item, trimmed(bounds.substr(0, dots)));
  limit.high_is_declared = high == kDeclared;
  if (!limit.high_is_declared) limit.high = parse_bound(item, high);

  if (!limit.low && high.empty()) refuse_limit(item, "has no bound");
  if (limit.low && limit.high && *limit.low > *limit.high)
    refuse_limit(item, "has its lower bound above its upper one");
  if (limit.high_is_declared && !has_declared_value(limit.field))
    refuse_limit(item, "uses 'declared', which only max-rgb, max-rgb-p9999 and mean-max-rgb take");
  if (name == kJumpLimit && (limit.low || limit.high < 0.0))
    refuse_limit(item, "should have one positive number of stops, as in jump=4");
  return limit;
}

std::string bound_text(std::optional<double> bound) {
  return bound ? fmt::format("{}", *bound) : "";
}

}  // namespace

Limits parse_limits(std::string_view text) {
  Limits limits;
  if (lower_case(trimmed(text)) == "none") return limits;
  for (const std::string& item : split(text, ',')) {
    if (trimmed(item).empty()) continue;
    Limit limit = parse_limit(trimmed(item));
    if (std::ranges::count(limits, limit) == 0) limits.push_back(std::move(limit));
  }
  return limits;
}

std::optional<double> jump_limit_stops(const Limits& limits) {
  std::optional<double> lowest;
  for (const Limit& limit : limits) {
    if (limit.field == kJumpLimit && (!lowest || limit.high < lowest)) lowest = limit.high;
  }
  return lowest;
}

std::string limits_text(const Limits& limits) {
  std::vector<std::string> items;
  for (const Limit& limit : limits) {
    items.push_back(
        fmt::format("{}={}{}{}", limit.field, bound_text(limit.low), limit.low ? ".." : "",
                    limit.high_is_declared ? std::string(kDeclared) : bound_text(limit.high)));
  }
  return joined(items, ",");
}

}  // namespace hdrb
