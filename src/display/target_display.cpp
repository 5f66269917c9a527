#include "display/target_display.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "colour/encoding.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

double emitted_nits(const TargetDisplay& target, double signal) {
  switch (target.signal.transfer) {
    case Transfer::pq: return std::clamp(pq_eotf(signal), target.black_nits, target.white_nits);
    case Transfer::srgb: return std::lerp(target.black_nits, target.white_nits, srgb_eotf(signal));
    default: return bt1886_eotf(signal, target.white_nits, target.black_nits);
  }
}

}  // namespace

double codes_per_grey_step(const TargetDisplay& target) {
  const double span_codes = quantisation(target.signal, 0, target.format_bits).span_codes;
  return std::max(span_codes / ((1 << (target.bits > 0 ? target.bits : target.format_bits)) - 1),
                  1.0);
}

std::vector<GreyLevel> grey_scale(const TargetDisplay& target) {
  if (target.black_nits >= target.white_nits)
    throw std::invalid_argument("'black' must be below 'white'");
  if (target.bits != 0 && target.bits < 4)
    throw std::invalid_argument("'bits' must be from 4 to 10, or 0 for the output format's depth");
  if (target.bits > target.format_bits) {
    throw std::invalid_argument(fmt::format(
        "bits={} needs a 10-bit output format, but downstream takes only 8 bits", target.bits));
  }
  const double span_codes = quantisation(target.signal, 0, target.format_bits).span_codes;
  const double codes_per_step = codes_per_grey_step(target);
  const double reflected_nits = target.reflectance * target.ambient_lux / std::numbers::pi;

  std::vector<GreyLevel> levels;
  for (int step = 0; step <= std::lround(span_codes / codes_per_step); ++step) {
    const double code = std::round(step * codes_per_step);
    const double nits = emitted_nits(target, code / span_codes) + reflected_nits;
    // A PQ screen shows all the codes beyond its black, or its white, alike.
    if (levels.empty() || nits > levels.back().nits)
      levels.push_back({static_cast<int>(code), nits});
  }
  if (levels.size() < 2)
    throw std::invalid_argument(
        "'black' is so close to 'white' that the screen has only one grey level");
  return levels;
}

double grey_position(const std::vector<GreyLevel>& levels, double nits) {
  const auto above =
      std::ranges::upper_bound(levels.begin() + 1, levels.end() - 1, nits, {}, &GreyLevel::nits);
  const auto below = above - 1;
  return static_cast<double>(below - levels.begin()) +
         std::clamp((nits - below->nits) / (above->nits - below->nits), 0.0, 1.0);
}

}  // namespace hdrb
