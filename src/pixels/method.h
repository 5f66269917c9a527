// How the light of a pixel is found, and the floor under a picture's mean.
#pragma once

#include "base/enum_names.h"

namespace hdrb {

// BT.2163 leaves black open, and log2(0) would hold TIL at minus infinity for ever. This is the
// black level of the display in its own experiment.
constexpr double kDefaultBlackFloorNits = 0.005;

enum class Method { full, luma };

template <>
struct EnumNames<Method> {
  static constexpr std::array kNames{"full", "luma"};
};

}  // namespace hdrb
