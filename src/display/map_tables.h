// Everything that mapping a source to a target display needs, worked out once.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "colour/linear_algebra.h"
#include "convert/tone_curve.h"
#include "display/target_display.h"
#include "pixels/light_model.h"

namespace hdrb {

struct MapConfig {
  Signal source{};
  int source_bits = 10;
  double source_peak_nits = kAssumedPeakNits;
  TargetDisplay target{};
  ToneMap tone_map = ToneMap::bt2390;
  bool dither = true;
  bool decontour = true;

  bool operator==(const MapConfig&) const = default;
};

// A rising function of light from 0 to `top_nits`, tabled over the light's fourth root, where the
// curves of screens are nearly straight. Look-ups are slow, so each word holds all that
// interpolation needs: 16 bits of value, and 16 of rise to the next word's.
struct TableOverLight {
  static constexpr int kSteps = 4096;

  // Replaces each step number with that step's word.
  void fetch_words(int32_t* steps, int count) const;

  double top_nits;
  double value_per_unit;  // a power of two, so that whole values are exact
  std::vector<int32_t> words;
};

// A table of flags, stored as the rising indices at which the flag turns on and then off. There are
// few of them, so comparing with them all is faster than a gather.
using FlagEdges = std::vector<float>;

constexpr int kSignalSteps = 1023;

struct MapTables {
  // Throws std::invalid_argument for an impossible target.
  MapTables(const MapConfig& config, CurveShape register_shape);

  std::vector<GreyLevel> levels;
  Signal source;  // for SDR, on a display like the target
  LightModel model;
  Matrix3 to_target_rgb;
  // The kernel works in light above the target's black. Without a tone curve, it takes this off.
  double black_nits;
  // From max(R, G, B) to the fourth root of its light above black, as a share of the target's
  // range.
  std::optional<TableOverLight> tone;
  TableOverLight position;  // from light above black to grey_position()
  // Level n > 0 has the code nearest to (n + skipped_steps) · codes_per_step.
  double codes_per_step;
  double skipped_steps;
  FlagEdges dither;     // over the levels, for the step above each
  FlagEdges decontour;  // over kSignalSteps
};

}  // namespace hdrb
