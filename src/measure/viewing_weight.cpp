#include "measure/viewing_weight.h"

#include <cmath>
#include <numbers>

#include "pixels/polynomial_fit.h"

namespace hdrb {

double smallest_tan_squared() { return std::pow(std::tan(0.75 * std::numbers::pi / 180.0), 2.0); }

double viewing_weight(double tan_squared) {
  const double angle = std::atan(std::sqrt(tan_squared));
  return std::cos(angle) / (angle * angle);
}

const std::array<double, 4>& viewing_weight_cubic() {
  static const std::array<double, 4> cubic = [] {
    std::array<double, 4> fitted{};
    fit_polynomial([](double t) { return viewing_weight(t) * t; }, smallest_tan_squared(), 1.0,
                   fitted);
    return fitted;
  }();
  return cubic;
}

}  // namespace hdrb
