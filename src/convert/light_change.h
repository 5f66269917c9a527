// From the source's display light to the light that the target's curve takes, at one gain.
#pragma once

#include <array>

#include "colour/linear_algebra.h"
#include "convert/conversion.h"
#include "pixels/ootf_gain.h"

namespace hdrb {

// What happens to light above HLG's peak.
enum class Highlights {
  clipped,     // in each channel
  limited,     // by one gain for all three: the tone curve of a source that fits the peak
  rolled_off,  // by one gain for all three
};

// BT.2390's curve as a gain in stops, over the stops of max(R, G, B) from HLG's peak.
struct RollOff {
  float knee_light = 1.0F;
  float knee_stops = 0.0F;
  float source_peak_stops = 0.0F;
  std::array<float, 7> gain_stops{};  // a polynomial in the stops above the knee
};

struct LightChange {
  // `nits_per_unit` is that of the source's LightModel.
  LightChange(const Conversion& conversion, double gain_stops, double nits_per_unit);

  // To BT.2020, with the gain: in levels for PQ (see signal_curve.h), and over the peak for HLG.
  Matrix3 matrix;
  double black;         // is added to it
  bool mixes_channels;  // or else only its diagonal counts

  // The rest is for HLG.
  Highlights highlights = Highlights::clipped;
  RollOff roll_off{};
  OotfGain inverse_ootf;  // from light over the peak to the level of scene light
};

}  // namespace hdrb
