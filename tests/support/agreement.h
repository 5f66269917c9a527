// The tolerances against float64. They are the product's promise: never loosen them.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "measure/frame_light.h"

namespace hdrb::test {

constexpr double kIlTolerance = 0.001;

inline double floored_stops(double nits) { return std::log2(std::max(nits, 0.005)); }
inline double light_tolerance(double nits) { return std::max(0.001 * nits, 0.0001); }

inline testing::AssertionResult agrees(const FrameLight& got, const FrameLight& expected) {
  const auto close = [](std::optional<double> a, std::optional<double> b) {
    return a && b ? std::abs(*a - *b) <= light_tolerance(*b) : a == b;
  };
  if (std::abs(floored_stops(got.mean_nits) - floored_stops(expected.mean_nits)) <= kIlTolerance &&
      close(got.max_rgb_nits, expected.max_rgb_nits) &&
      close(got.mean_max_rgb_nits, expected.mean_max_rgb_nits)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "mean " << got.mean_nits << " for " << expected.mean_nits << ", max-rgb "
         << got.max_rgb_nits.value_or(NAN) << " for " << expected.max_rgb_nits.value_or(NAN)
         << ", mean-max-rgb " << got.mean_max_rgb_nits.value_or(NAN) << " for "
         << expected.mean_max_rgb_nits.value_or(NAN);
}

}  // namespace hdrb::test
