// From the source's display light to the light that the target's curve takes, at one gain.
#pragma once

#include <array>

#include "colour/linear_algebra.h"
#include "convert/conversion.h"

namespace hdrb {

// What happens to light above HLG's peak.
enum class Highlights {
  clipped,     // in each channel
  limited,     // by one gain for all three: the tone curve of a source that fits the peak
  rolled_off,  // by one gain for all three
};

// BT.2390's curve as a gain in stops, over the stops of max(R, G, B) from HLG's peak.
struct RollOff {
  double knee_stops = 0.0;
  double source_peak_stops = 0.0;
  std::array<float, 7> gain_stops{};  // a polynomial in the stops above the knee
};

struct LightChange {
  // `nits_per_unit` is that of the source's LightModel.
  LightChange(const Conversion& conversion, double gain_stops, double nits_per_unit);

  // To BT.2020, with the gain: in levels for PQ (see signal_curve.h), and over the peak for HLG.
  Matrix3 matrix;
  bool mixes_channels;  // or else only its diagonal counts

  // The rest is for HLG.
  Highlights highlights = Highlights::clipped;
  RollOff roll_off{};
  double inverse_ootf_exponent;  // scene light is display light times its luminance to this power
};

}  // namespace hdrb
