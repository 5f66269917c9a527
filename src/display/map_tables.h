// Everything that mapping a source to a device needs, worked out once.
#pragma once

#include <optional>
#include <vector>

#include "colour/linear_algebra.h"
#include "display/device.h"
#include "measure/light_model.h"

namespace hdrb {

enum class ToneMap { bt2390, clip };

template <>
struct EnumNames<ToneMap> {
  static constexpr std::array kNames{"bt2390", "clip"};
};

struct MapConfig {
  Signal source{};
  int source_bits = 10;
  double source_peak_nits = 1000.0;
  Device device{};
  ToneMap tone_map = ToneMap::bt2390;
  bool dither = true;
  bool decontour = true;

  bool operator==(const MapConfig&) const = default;
};

// A function of light from 0 to `top_nits`, tabled over the light's fourth root, where the curves
// of screens are nearly straight.
struct CurveOverLight {
  CurveOverLight(double top, const std::function<double(double)>& of_nits);

  double top_nits;
  PiecewiseCurve curve;
};

constexpr int kSignalSteps = 1023;

struct MapTables {
  // Throws std::invalid_argument for an impossible device.
  MapTables(const MapConfig& config, CurveShape register_shape);

  std::vector<GreyLevel> levels;
  Signal source;  // for SDR, on a display like the device
  LightModel model;
  Matrix3 to_device_rgb;
  // The kernel works in light above the device's black. Without a tone curve, it takes this off.
  double black_nits;
  std::optional<CurveOverLight> tone;  // from max(R, G, B) to light above black
  CurveOverLight position;             // from light above black to grey_position()
  std::vector<float> level_codes;
  std::vector<float> dither_flags;     // 1 or 0, for the step above each level
  std::vector<float> decontour_flags;  // 1 or 0, for each of kSignalSteps; empty if all are 0
};

}  // namespace hdrb
