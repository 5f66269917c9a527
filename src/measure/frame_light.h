// The settings of FrameMeter, and its result for one picture.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "colour/signal.h"
#include "pixels/method.h"
#include "pixels/picture.h"

namespace hdrb {

// The metrics of BBC R&D White Paper 341, in groups that share their cost.
struct MetricOptions {
  bool scaled = false;
  bool spatial = false;
  bool distribution = false;
  bool st2094_40 = false;  // not of the White Paper: statistics of max(R, G, B) for HDR10+
  bool flashes = false;    // nor this: the grids that a FlashDetector takes
  bool signal = false;     // nor this: range, gamut and the bits in use
  double power = 0.83;
  std::vector<double> percentiles{10, 25, 50, 75, 90, 96, 100};

  [[nodiscard]] bool any() const { return scaled || spatial || distribution; }
  bool operator==(const MetricOptions&) const = default;
};

struct MeterConfig {
  Signal signal{};
  Method method = Method::full;
  double black_floor_nits = kDefaultBlackFloorNits;
  MetricOptions metrics{};
  int row_step = 1;  // one row in this many is measured, up to 16
  bool picture_change = false;

  bool operator==(const MeterConfig&) const = default;
};

// Field names and values, in a fixed order.
using MetricValues = std::vector<std::pair<std::string, double>>;

// Letterbox bars that hold some light, such as a subtitle, and so reach beyond the dark edges.
struct LitBars {
  int top_px = 0;
  int bottom_px = 0;
  double mean_max_rgb_nits = 0.0;  // their light, averaged over the whole picture

  bool operator==(const LitBars&) const = default;
};

struct FrameLight {
  double mean_nits = 0.0;
  // These three are absent with Method::luma. The two peaks are also absent with sampled rows.
  std::optional<double> max_rgb_nits{};
  std::optional<double> mean_max_rgb_nits{};
  std::optional<double> max_rgb_p9999_nits{};  // also needs MetricOptions::distribution
  std::optional<Margins> dark_edges{};         // absent when the whole picture is dark
  std::optional<LitBars> lit_bars{};
  // How much the picture differs from the one before, from 0 to 1.
  std::optional<double> picture_change{};
  MetricValues metrics{};

  bool operator==(const FrameLight&) const = default;
};

}  // namespace hdrb
