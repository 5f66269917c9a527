// From light to a PQ or HLG signal, in the forms that vector code needs.
//
// The kernels carry that light as a "level" within the 32 octaves around 1. They add the lowest
// level to it, so that black has a logarithm too.
#pragma once

#include <array>

#include "colour/signal.h"
#include "colour/transfer.h"

namespace hdrb {

constexpr int kLevelOctaves = 32;
constexpr double kLowestLevel = 1.0 / 65536.0;
constexpr double kPqPeakLevel = 65536.0;
// HLG changes its formula at a twelfth of its peak, and there an octave must end.
constexpr double kHlgKneeLevel = 4096.0;
constexpr double kHlgPeakLevel = 12.0 * kHlgKneeLevel;

struct SignalCurve {
  // Each is within 0.07 of a 10-bit code.
  static constexpr int kPqOctaveDegree = 3;
  static constexpr int kHlgOctaveDegree = 4;
  static constexpr int kPqLogDegree = 9;

  explicit SignalCurve(Transfer transfer);

  // Each octave's coefficient of level^power, indexed by the low bits of the level's exponent.
  std::array<std::array<float, kLevelOctaves>, kHlgOctaveDegree + 1> by_octave{};
  // For PQ, where registers cannot hold those: one polynomial in log2(level).
  std::array<float, kPqLogDegree + 1> by_log{};
};

}  // namespace hdrb
