#include "convert/light_change.h"

#include <algorithm>
#include <cmath>

#include "colour/primaries.h"
#include "colour/transfer.h"
#include "convert/signal_curve.h"
#include "pixels/polynomial_fit.h"

namespace hdrb {
namespace {

double brightest_nits_of(const Conversion& conversion) {
  const Signal& source = conversion.source;
  if (source.transfer == Transfer::pq) return conversion.pq_peak_nits;
  return source.transfer == Transfer::hlg ? source.display.hlg_peak_nits
                                          : source.display.sdr_white_nits;
}

RollOff fit_roll_off(double source_peak_nits, double white_nits) {
  const ToneCurve curve(source_peak_nits, 0.0, white_nits);
  const double knee_nits = curve.knee_nits();
  RollOff roll_off{static_cast<float>(knee_nits / white_nits),
                   static_cast<float>(std::log2(knee_nits / white_nits)),
                   static_cast<float>(std::log2(source_peak_nits / white_nits))};
  std::array<double, RollOff{}.gain_stops.size()> fitted{};
  const auto gain_stops = [&](double stops_above_knee) {
    const double nits = knee_nits * std::exp2(stops_above_knee);
    return std::log2(curve(nits) / nits);
  };
  fit_polynomial(gain_stops, 0.0, std::log2(source_peak_nits / knee_nits), fitted);
  std::ranges::copy(fitted, roll_off.gain_stops.begin());
  return roll_off;
}

}  // namespace

LightChange::LightChange(const Conversion& conversion, double gain_stops, double nits_per_unit)
    : black(conversion.target == Transfer::pq ? kLowestLevel : 0.0),
      mixes_channels(conversion.source.primaries != Primaries::bt2020),
      inverse_ootf(
          OotfGain::Power{1.0 / hlg_system_gamma(conversion.source.display.hlg_peak_nits) - 1.0,
                          std::log2(kHlgPeakLevel)}) {
  const double hlg_peak_nits = conversion.source.display.hlg_peak_nits;
  const bool to_pq = conversion.target == Transfer::pq;
  const double gain = std::exp2(gain_stops);
  matrix = scaled(rgb_to_rgb(conversion.source.primaries, Primaries::bt2020),
                  gain * nits_per_unit * (to_pq ? kPqPeakLevel / kPqPeakNits : 1 / hlg_peak_nits));
  if (to_pq || conversion.tone_map == ToneMap::clip) return;

  // A roll-off any shorter would change nothing by a code, and could not be fitted.
  constexpr double kLeastExcess = 1.001;
  const double peak_nits = std::min(gain * brightest_nits_of(conversion), kPqPeakNits);
  const bool fits = peak_nits < kLeastExcess * hlg_peak_nits;
  highlights = fits ? Highlights::limited : Highlights::rolled_off;
  if (!fits) roll_off = fit_roll_off(peak_nits, hlg_peak_nits);
}

}  // namespace hdrb
