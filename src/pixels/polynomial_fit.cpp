#include "pixels/polynomial_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace hdrb {

void fit_polynomial(const std::function<double(double)>& function, double low, double high,
                    std::span<double> coefficients) {
  constexpr size_t kMaxCoefficients = 10;
  const int count = static_cast<int>(coefficients.size());
  std::array<double, kMaxCoefficients> nodes{};
  for (int i = 0; i < count; ++i) {
    // Chebyshev nodes, stretched to reach the ends.
    const double angle = std::numbers::pi / (2 * count);
    const double along = (1.0 - std::cos((2 * i + 1) * angle) / std::cos(angle)) / 2.0;
    nodes.at(i) = std::lerp(low, high, std::clamp(along, 0.0, 1.0));
    coefficients[i] = function(nodes[i]);
  }
  // Newton's divided differences, then from the Newton basis to plain powers.
  for (int order = 1; order < count; ++order) {
    for (int i = count - 1; i >= order; --i) {
      coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
    }
  }
  for (int node = count - 2; node >= 0; --node) {
    for (int i = node; i < count - 1; ++i) coefficients[i] -= nodes[node] * coefficients[i + 1];
  }
}

}  // namespace hdrb
