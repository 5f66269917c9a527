// PQ, HLG and BT.1886 as short formulas for the square root of light, which need no table.
//
// Each takes x = V · scale. The coefficients are minimax fits, lowest power first. Each leading
// coefficient is 1 and is not listed, which turns a multiply into an add; the unit that
// this leaves the light in is undone once, after summing. tools/fit_curves.py makes them.
//
// The "precise" formulas serve ICtCp, whose LMS-to-RGB matrix subtracts large terms and so
// multiplies a curve's error by six.
#pragma once

#include <array>

namespace hdrb {

// √light = x · (x + offset ± numerator(x) / denominator(x)) + min(x, lift).
//
// That is a ratio of degrees 5 and 3, divided out so that half its steps are plain additions, which
// many processors do beside their multiplications. The lift lets the fit start above 0, as PQ rises
// steeply from black; the minimum keeps black itself at 0.
struct RatioFormula {
  double scale;
  double peak_light;  // the formula's light at V = 1
  float lift;
  float offset;
  bool subtracts;
  std::array<float, 2> numerator;
  std::array<float, 3> denominator;
  // Under this share of the peak, a pixel is right enough for a mean, but not to 0.1% of itself.
  double inexact_below;
};

// Within 0.017% of (light + 0.012 cd/m²).
inline constexpr RatioFormula kPqFormula{
    .scale = 0.274491937,
    .peak_light = 0.222902544,
    .lift = 4.50706235e-06F,
    .offset = 1.06599697F,
    .subtracts = false,
    .numerator = {-0.000353368641F, -0.2534238F},
    .denominator = {0.000365871343F, 0.25363432F, -1.01346806F},
    .inexact_below = 2.5e-7};

// For a black of 0. Within 0.028% of (light + 0.005 cd/m²) up to a white of 203 cd/m².
inline constexpr RatioFormula kBt1886Formula{
    .scale = 0.636809673,
    .peak_light = 18.1402371,
    .lift = 0.0F,
    .offset = 7.10395451F,
    .subtracts = true,
    .numerator = {0.000195565738F, 0.0550696295F},
    .denominator = {3.49081905e-05F, 0.0128046451F, 0.375714124F},
    .inexact_below = 1e-5};

// √light = x · numerator(x) / denominator(x), within 0.004% of (light + 0.005 cd/m²).
struct PrecisePqFormula {
  static constexpr double kScale = 1.0;
  static constexpr std::array kNumerator{7.66226344e-06F, 0.0060969043F, 0.501905963F, 2.03925103F,
                                         1.53947622F};
  static constexpr std::array kDenominator{1.39378603e-05F, 0.0181454442F, 1.93391562F,
                                           0.368831921F, -2.53381415F};
  static constexpr double kLightPerUnit = 239.429777;
  static constexpr double kInexactBelowNits = 0.001;
};

// With u how far x is above the knee: √light = x + c2·u² + c3·u³ + u⁵. Exact below the knee, and
// within 0.016% above.
struct HlgFormula {
  static constexpr double kScale = 1.16214772;
  static constexpr double kC2 = 1.52739477;
  static constexpr double kC3 = 1.36997319;
  static constexpr double kLightPerUnit = 1.0 / (3.0 * kScale * kScale);
};

// √light = x + u² · polynomial(u), within 0.0013%.
struct PreciseHlgFormula {
  static constexpr double kScale = 1.06272248;
  static constexpr std::array kPolynomial{1.68714352F, 1.47510259F, 0.475856999F};
  static constexpr double kLightPerUnit = 1.0 / (3.0 * kScale * kScale);
};

}  // namespace hdrb
