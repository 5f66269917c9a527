#include "falsecolour/colour_bands.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "base/number_text.h"
#include "base/text.h"

namespace hdrb {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
constexpr double kHalfWidthStops = 1.0 / 6.0;  // of the grey and white bands

[[noreturn]] void refuse_levels(std::string_view levels, std::string_view fault) {
  throw std::invalid_argument(fmt::format(
      "levels={} cannot be used: {}. Give six rising levels in cd/m², for black, 18% grey, "
      "reference white and three highlights, as in {}; or eight, with both edges of grey and white",
      levels, fault, kDefaultLevels));
}

std::vector<double> parse_level_list(std::string_view levels) {
  std::vector<double> numbers;
  for (const std::string& piece : split(levels, ',')) {
    const std::string_view word = trimmed(piece);
    const double nits = parse_number(word).value_or(0.0);
    if (nits < 1e-4 || nits > 1e5)
      refuse_levels(levels, fmt::format("'{}' is not a number from 0.0001 to 100000", word));
    if (!numbers.empty() && nits <= numbers.back())
      refuse_levels(levels, fmt::format("{} is not above the level before it", word));
    numbers.push_back(nits);
  }
  return numbers;
}

}  // namespace

std::string ColourBand::range_text() const {
  if (low_nits < 0.0) return fmt::format("to {}", rounded_text(high_nits, 3));
  if (high_nits == kUnbounded) return rounded_text(low_nits, 3);
  return fmt::format("{}-{}", rounded_text(low_nits, 2), rounded_text(high_nits, 2));
}

ColourBands parse_levels(std::string_view levels) {
  std::vector<double> edges = parse_level_list(levels.empty() ? kDefaultLevels : levels);
  if (edges.size() == 6) {
    const double spread = std::exp2(kHalfWidthStops);
    edges = {edges[0],          edges[1] / spread, edges[1] * spread, edges[2] / spread,
             edges[2] * spread, edges[3],          edges[4],          edges[5]};
    if (!std::is_sorted(edges.begin(), edges.end()))
      refuse_levels(levels, "grey and white need a sixth of a stop on each side");
  }
  if (edges.size() != 8) refuse_levels(levels, fmt::format("it has {} numbers", edges.size()));
  // Three blues and three warm colours, which differ in lightness within each group, so that
  // colour-blind viewers can tell them all apart. Each highlight band is painted over the one
  // before.
  return {{{"black", 0x5500c0, -kUnbounded, edges[0]},
           {"18% grey", 0x0080d4, edges[1], edges[2]},
           {"ref. white", 0x50c8f8, edges[3], edges[4]},
           {"above", 0xf8cc10, edges[5], kUnbounded},
           {"above", 0xec5c20, edges[6], kUnbounded},
           {"above", 0xa41008, edges[7], kUnbounded}}};
}

}  // namespace hdrb
