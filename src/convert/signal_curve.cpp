#include "convert/signal_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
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
  std::vector<double> fitted((is_pq ? kPqOctaveDegree : kHlgOctaveDegree) + 1);
  for (int octave = 0; octave < kLevelOctaves; ++octave) {
    const double low = std::ldexp(kLowestLevel, octave);
    fit_polynomial(signal_at, low, 2.0 * low, fitted);
    const uint32_t index = (std::bit_cast<uint32_t>(static_cast<float>(low)) >> 23) % kLevelOctaves;
    for (size_t power = 0; power < fitted.size(); ++power)
      by_octave[power][index] = static_cast<float>(fitted[power]);
  }
  if (!is_pq) return;
  fitted.resize(by_log.size());
  fit_polynomial([&](double log) { return signal_at(std::exp2(log)); }, std::log2(kLowestLevel),
                 std::log2(kPqPeakLevel), fitted);
  std::ranges::copy(fitted, by_log.begin());
}

}  // namespace hdrb
