#pragma once

#include <array>

#include "base/enum_names.h"

namespace hdrb {

// Of PQ video that declares no peak.
constexpr double kAssumedPeakNits = 1000.0;

enum class ToneMap { bt2390, clip };

template <>
struct EnumNames<ToneMap> {
  static constexpr std::array kNames{"bt2390", "clip"};
};

// The EETF of Report ITU-R BT.2390: from light between 0 and the source's peak to light between a
// screen's black and white.
class ToneCurve {
 public:
  ToneCurve(double source_peak_nits, double black_nits, double white_nits);

  double operator()(double nits) const;
  // Where the roll-off begins.
  [[nodiscard]] double knee_nits() const;

 private:
  [[nodiscard]] double knee_level() const;
  [[nodiscard]] double lifted(double level) const;

  // Levels are PQ signals over that of the source's peak.
  double peak_signal_;
  double black_level_;
  double white_level_;
};

}  // namespace hdrb
