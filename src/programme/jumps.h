#pragma once

#include <optional>

#include "base/enum_names.h"

namespace hdrb {

enum class JumpDirection { brighter, darker };

template <>
struct EnumNames<JumpDirection> {
  static constexpr std::array kNames{"brighter", "darker"};
};

// The defaults are 2.78 stops from adaptation. BT.2163 sets no threshold.
struct JumpThresholds {
  double ilr_high = 0.75;
  double ilr_low = 0.25;

  bool operator==(const JumpThresholds&) const = default;
};

class JumpDetector {
 public:
  // A jump as ILR reaches a threshold, and no other that way until ILR has come back by 0.05.
  std::optional<JumpDirection> feed(double ilr, const JumpThresholds& thresholds) {
    constexpr double kHysteresis = 0.05;
    if (ilr <= thresholds.ilr_high - kHysteresis) brighter_armed_ = true;
    if (ilr >= thresholds.ilr_low + kHysteresis) darker_armed_ = true;
    if (brighter_armed_ && ilr >= thresholds.ilr_high) {
      brighter_armed_ = false;
      return JumpDirection::brighter;
    }
    if (darker_armed_ && ilr <= thresholds.ilr_low) {
      darker_armed_ = false;
      return JumpDirection::darker;
    }
    return std::nullopt;
  }

 private:
  bool brighter_armed_ = true;
  bool darker_armed_ = true;
};

}  // namespace hdrb
