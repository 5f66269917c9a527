// PQ and HLG as short formulas for the square root of light, which need no table.
//
// The coefficients are minimax fits, pinned at black and at the peak. Each leading coefficient is
// 1, which turns a multiply into an add; `kLightPerUnit` undoes that scale once, after summing.
#pragma once

#include <array>

namespace hdrb {

// √light = V · numerator(V) / denominator(V), within 0.019% of (light + 0.005 cd/m²). The
// denominator's two roots just below 0 are what follows the curve into black.
struct PqRatio {
  // Lowest power first, without the leading 1.
  static constexpr std::array kNumerator{3.48455461e-6F, 0.00723086512F, 0.814803578F, 2.24507515F,
                                         0.183444971F};
  static constexpr std::array kDenominator{5.0308115e-6F, 0.0209814644F, 3.40513113F, -3.71942683F};
  static constexpr double kLightPerUnit = 276.4183;
  // Darker pixels are right enough for a mean, but not to 0.1% of themselves.
  static constexpr double kInexactBelowNits = 0.002;
};

// With x = V · kScale, and u how far x is above the knee: √light = x + c2·u² + c3·u³ + u⁵.
// Exact below the knee, and within 0.016% above.
struct HlgFormula {
  static constexpr double kScale = 1.16214772;
  static constexpr double kC2 = 1.52739477;
  static constexpr double kC3 = 1.36997319;
  static constexpr double kLightPerUnit = 1.0 / (3.0 * kScale * kScale);
};

}  // namespace hdrb
