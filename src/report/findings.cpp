#include "report/findings.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "programme/figures.h"

namespace hdrb {
namespace {

// The list stays sorted by `rank`, highest first. Among equals, earlier events come first.
template <class Item, class Rank>
void keep_highest(std::vector<Item>& items, const Item& item, size_t max_count, Rank rank) {
  const auto place = std::ranges::upper_bound(items, rank(item), std::greater<>(), rank);
  if (place - items.begin() == static_cast<ptrdiff_t>(max_count)) return;
  items.insert(place, item);
  if (items.size() > max_count) items.pop_back();
}

double stops_beyond_bound(const Breach& breach) {
  const std::string& field = breach.field;
  if (field == kJumpLimit || field == "il" || field == "til" || field == "mean-log2")
    return std::abs(breach.worst - breach.limit);
  constexpr double kLeast = 1e-6;  // so that a bound of 0 still ranks its breaches
  const auto stops = [&](double value) {
    return field == "ilr" ? stops_at_response(std::clamp(value, kLeast, 1.0 - kLeast))
                          : std::log2(std::max(value, kLeast));
  };
  return std::abs(stops(breach.worst) - stops(breach.limit));
}

}  // namespace

std::tuple<bool, double, uint64_t> severity(const Breach& breach) {
  return {is_flash_area(breach.field), stops_beyond_bound(breach), to_ns(breach.duration_s)};
}

void Findings::add(const Event& event) {
  if (const auto* jump = std::get_if<Jump>(&event)) {
    keep_highest(largest_jumps, *jump, kMaxEventsOfAKind, [](const Jump& any) {
      return std::pair(is_step_or_ramp(any.kind), std::abs(any.peak_stops));
    });
  } else if (const auto* breach = std::get_if<Breach>(&event)) {
    if (breach->state == BreachState::begin) return;
    keep_highest(worst_breaches, *breach, kMaxEventsOfAKind, severity);
  } else if (const auto* gap = std::get_if<Gap>(&event)) {
    keep_highest(longest_gaps, *gap, kMaxEventsOfAKind,
                 [](const Gap& any) { return any.duration_ns; });
  } else if (const auto* shot = std::get_if<Shot>(&event)) {
    keep_highest(brightest_shots, *shot, kMaxShots, [](const Shot& any) { return any.il; });
  } else if (const auto* item = std::get_if<Item>(&event)) {
    if (++item_count <= kMaxItems) items.push_back(*item);
  } else if (const auto* junction = std::get_if<Junction>(&event)) {
    if (junction->item < kMaxItems) junctions.push_back(*junction);
  }
}

}  // namespace hdrb
