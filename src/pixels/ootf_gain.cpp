#include "pixels/ootf_gain.h"

#include <cmath>

#include "colour/transfer.h"
#include "pixels/polynomial_fit.h"

namespace hdrb {

OotfGain::OotfGain(double peak_nits, double scene_light_per_unit)
    : OotfGain(Power{
          hlg_system_gamma(peak_nits) - 1.0,
          std::log2(peak_nits) + hlg_system_gamma(peak_nits) * std::log2(scene_light_per_unit)}) {}

OotfGain::OotfGain(Power law) : exponent(law.exponent), log2_factor(law.log2_factor) {
  std::array<double, 4> cubic{};
  fit_polynomial([&](double mantissa) { return std::pow(mantissa, exponent); }, 1.0, 2.0, cubic);
  if (std::abs(cubic[3]) < 1e-9) cubic[3] = 1e-9;  // a system gamma of 1
  for (size_t power = 0; power < 3; ++power) mantissa_cubic[power] = cubic[power] / cubic[3];
  for (int i = 0; i < 16; ++i) {
    // Two octal digits tell 64 octaves apart: from 2^-55 to 2^8. Darker pixels count for nothing.
    const int high_octaves = i % 8 == 0 ? 1 : 8 * (i % 8) - 63;
    octal_digit_factors[0][i] = static_cast<float>(cubic[3] * std::exp2(exponent * (i % 8)));
    octal_digit_factors[1][i] =
        static_cast<float>(std::exp2(log2_factor + exponent * high_octaves));
  }
}

}  // namespace hdrb
