// The measurement in plain float64, written to be read beside BT.2163. Tests compare the kernel
// with it.
#pragma once

#include <array>
#include <vector>

#include "measure/frame_light.h"

namespace hdrb::reference {

struct PixelLight {
  double luminance_nits;
  double max_rgb_nits;
  std::array<double, 3> rgb_nits;
};

// Every pixel of the region, row by row. The picture's packing must be direct.
std::vector<PixelLight> pixel_light(const Picture& picture, const Signal& signal, Method method);

// The mean luminance, max-rgb and mean-max-rgb.
FrameLight measure(const Picture& picture, const Signal& signal, Method method = Method::full);

struct SignalFigures {
  double out_of_range_percent;
  double outside_p3_percent;
  int used_bits;
};

// Those of MetricOptions::signal.
SignalFigures check_signal(const Picture& picture, const Signal& signal);

}  // namespace hdrb::reference
