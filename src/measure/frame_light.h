// What is asked of one picture, and what comes back.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "colour/signal.h"
#include "measure/picture.h"

namespace hdrb {

// BT.2163 leaves black open, and log2(0) would hold TIL at minus infinity for ever. This is the
// black level of the display in its own experiment.
constexpr double kDefaultBlackFloorNits = 0.005;

enum class Method { full, luma };

template <>
struct EnumNames<Method> {
  static constexpr std::array kNames{"full", "luma"};
};

// The metrics of BBC R&D White Paper 341, in groups that share their cost.
struct MetricOptions {
  bool scaled = false;
  bool spatial = false;
  bool distribution = false;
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

  bool operator==(const MeterConfig&) const = default;
};

// Field names and values, in a fixed order.
using MetricValues = std::vector<std::pair<std::string, double>>;

struct FrameLight {
  double mean_nits = 0.0;
  std::optional<double> max_rgb_nits{};  // these three are absent with Method::luma
  std::optional<double> mean_max_rgb_nits{};
  std::optional<double> max_rgb_p9999_nits{};  // also needs MetricOptions::distribution
  std::optional<Margins> dark_edges{};         // absent when the whole picture is dark
  MetricValues metrics{};

  bool operator==(const FrameLight&) const = default;
};

}  // namespace hdrb
