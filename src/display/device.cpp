#include "display/device.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

#include "colour/encoding.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

double emitted_nits(const Device& device, double signal) {
  switch (device.signal.transfer) {
    case Transfer::pq: return std::clamp(pq_eotf(signal), device.black_nits, device.white_nits);
    case Transfer::srgb: return std::lerp(device.black_nits, device.white_nits, srgb_eotf(signal));
    default: return bt1886_eotf(signal, device.white_nits, device.black_nits);
  }
}

}  // namespace

double codes_per_grey_step(const Device& device) {
  const double span_codes = quantisation(device.signal, 0, device.format_bits).span_codes;
  return std::max(span_codes / ((1 << (device.bits > 0 ? device.bits : device.format_bits)) - 1),
                  1.0);
}

std::vector<GreyLevel> grey_scale(const Device& device) {
  if (device.black_nits >= device.white_nits)
    throw std::invalid_argument("'black' must be below 'white'");
  if (device.bits != 0 && device.bits < 4)
    throw std::invalid_argument("'bits' must be from 4 to 10, or 0 for the output format's depth");
  if (device.bits > device.format_bits) {
    throw std::invalid_argument("bits=" + std::to_string(device.bits) +
                                " needs a 10-bit output format, but downstream takes only 8 bits");
  }
  const double span_codes = quantisation(device.signal, 0, device.format_bits).span_codes;
  const double codes_per_step = codes_per_grey_step(device);
  const double reflected_nits = device.reflectance * device.ambient_lux / std::numbers::pi;

  std::vector<GreyLevel> levels;
  for (int step = 0; step <= std::lround(span_codes / codes_per_step); ++step) {
    const double code = std::round(step * codes_per_step);
    const double nits = emitted_nits(device, code / span_codes) + reflected_nits;
    // A PQ screen shows all the codes beyond its black, or its white, alike.
    if (levels.empty() || nits > levels.back().nits)
      levels.push_back({static_cast<int>(code), nits});
  }
  if (levels.size() < 2)
    throw std::invalid_argument("'black' is so close to 'white' that the device has only one grey");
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
