// HLG's OOTF, in the forms that vector code needs.
#pragma once

#include <array>

namespace hdrb {

// Nits for each unit of scene light, as factor · luminance^exponent.
struct OotfGain {
  struct Power {
    double exponent;
    double log2_factor;
  };

  OotfGain(double peak_nits, double scene_light_per_unit);
  // Any other power of luminance, such as the inverse OOTF's.
  explicit OotfGain(Power law);

  double exponent;
  double log2_factor;
  // The same by a float's parts: a cubic in its mantissa whose leading coefficient is 1, times one
  // factor for each of the two lowest octal digits of its exponent. The tables repeat after 8.
  std::array<double, 3> mantissa_cubic{};
  std::array<std::array<float, 16>, 2> octal_digit_factors{};
};

}  // namespace hdrb
