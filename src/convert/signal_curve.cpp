#include "convert/signal_curve.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "pixels/polynomial_fit.h"

namespace hdrb {

SignalCurve::SignalCurve(Transfer transfer) {
  const bool is_pq = transfer == Transfer::pq;
  const auto signal_at = [=](double level) {
    const double light = std::max(level - kLowestLevel, 0.0);
    return is_pq ? pq_inverse_eotf(light / kPqPeakLevel * kPqPeakNits)
                 : hlg_oetf(light / kHlgPeakLevel);
  };
  const auto fit = [](const std::function<double(double)>& function, double low, double high,
                      size_t count) {
    std::vector<double> fitted(count);
    fit_polynomial(function, low, high, fitted);
    return std::vector<float>(fitted.begin(), fitted.end());
  };
  const int lowest = std::ilogb(kLowestLevel);
  for (int octave = lowest; octave < lowest + kLevelOctaves; ++octave) {
    const std::vector<float> fitted = fit(signal_at, std::exp2(octave), std::exp2(octave + 1),
                                          (is_pq ? kPqOctaveDegree : kHlgOctaveDegree) + 1);
    for (size_t power = 0; power < fitted.size(); ++power)
      by_octave[power][(octave + kExponentBias) % kLevelOctaves] = fitted[power];
  }
  const auto log2 = [](double mantissa) { return std::log2(mantissa); };
  std::ranges::copy(fit(log2, 1.0, 2.0, log2_of_mantissa.size()), log2_of_mantissa.begin());
  if (!is_pq) return;

  // The kernel leaves the exponent's bias in, and the mantissa's constant term out.
  const double shift = kExponentBias - static_cast<double>(log2_of_mantissa[0]);
  for (int octave = lowest; octave < lowest + kLevelOctaves; octave += 4) {
    const std::vector<float> fitted =
        fit([&](double log) { return signal_at(std::exp2(log - shift)); }, octave + shift,
            octave + shift + 4, by_four_octaves.size());
    for (size_t power = 0; power < fitted.size(); ++power)
      by_four_octaves[power][(octave + kExponentBias) % kLevelOctaves / 4] = fitted[power];
  }
  std::ranges::copy(fit([&](double log) { return signal_at(std::exp2(log)); }, lowest,
                        lowest + kLevelOctaves, by_log.size()),
                    by_log.begin());
}

}  // namespace hdrb
