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
constexpr double kLowestLevel = 1.0 / 32768.0;
constexpr double kPqPeakLevel = 131072.0;
// HLG changes its formula at a twelfth of its peak, and there an octave must end.
constexpr double kHlgKneeLevel = 4096.0;
constexpr double kHlgPeakLevel = 12.0 * kHlgKneeLevel;

constexpr int kExponentBias = 127;  // of a float

// Each form is within 0.15 of a 10-bit code.
struct SignalCurve {
  static constexpr int kPqOctaveDegree = 3;
  static constexpr int kHlgOctaveDegree = 4;
  static constexpr int kPqLogDegree = 9;

  explicit SignalCurve(Transfer transfer);

  // Each octave's coefficient of level^power, indexed by the low bits of the level's exponent.
  std::array<std::array<float, kLevelOctaves>, kHlgOctaveDegree + 1> by_octave{};
  // The other forms need a logarithm: the float's exponent, plus this polynomial in its mantissa.
  std::array<float, 4> log2_of_mantissa{};
  // For PQ, where a register holds only 8: a quadratic in that logarithm for each four octaves.
  std::array<std::array<float, kLevelOctaves / 4>, 3> by_four_octaves{};
  // For PQ without any table: one polynomial in log2(level).
  std::array<float, kPqLogDegree + 1> by_log{};
};

}  // namespace hdrb
