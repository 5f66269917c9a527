#include "display/barten.h"

#include <cmath>
#include <numbers>

namespace hdrb {

double barten_threshold(double nits) {
  using std::numbers::pi;
  constexpr double kFieldDegrees = 40.0;
  const auto square = [](double x) { return x * x; };
  const double pupil_mm =
      5.0 - 3.0 * std::tanh(0.4 * std::log10(nits * square(kFieldDegrees) / 1600.0));
  const double blur_degrees = std::hypot(0.5, 0.08 * pupil_mm) / 60.0;
  const double trolands = pi * square(pupil_mm) / 4.0 * nits *
                          (1.0 - square(pupil_mm / 9.7) + square(square(pupil_mm / 12.4)));

  const auto sensitivity = [&](double cycles_per_degree) {
    const double optics = std::exp(-2.0 * square(pi * blur_degrees * cycles_per_degree));
    const double integration =
        2.0 / 0.1 *
        (1.0 / square(kFieldDegrees) + 1.0 / square(12.0) + square(cycles_per_degree / 15.0));
    const double photon_noise = 1.0 / (0.03 * 1.25e6 * trolands);
    const double neural_noise = 3e-8 / -std::expm1(-square(cycles_per_degree / 7.0));
    return optics / 3.0 / std::sqrt(integration * (photon_noise + neural_noise));
  };

  // Sensitivity has a single peak over frequency, so a ternary search finds it.
  double low = 1e-3;
  double high = 16.0;
  for (int i = 0; i < 24; ++i) {
    const double third = (high - low) / 3.0;
    if (sensitivity(low + third) < sensitivity(high - third)) {
      low += third;
    } else {
      high -= third;
    }
  }
  return 1.0 / sensitivity((low + high) / 2.0);
}

}  // namespace hdrb
