// The conversion from samples to R′G′B′: range, matrix and the scale of the curve's positions (see
// piecewise_curve.h), folded into one matrix and one offset.
#pragma once

#include "colour/signal.h"
#include "pixels/method.h"
#include "pixels/picture.h"
#include "pixels/piecewise_curve.h"

namespace hdrb {

struct RgbConversion {
  // Which gains are not zero, so that the kernel can leave the others out.
  enum class Form {
    ycbcr,      // luma is common to all three, red has no Cb and blue has no Cr
    general,    // RGB and ICtCp
    luma_only,  // channel 0, from component 0
  };

  static Form form_for(const Signal& signal, Method method);

  RgbConversion() = default;
  RgbConversion(const Picture& picture, const Signal& signal, Method method, SignalScale scale);

  Form form = Form::general;
  std::array<int, 3> zero_levels{};
  // position[channel] = black_position + Σ gains[channel][component] · (sample − zero level)
  std::array<std::array<float, 3>, 3> gains{};
  float black_position = 1.0F;
  float top_position = 1.0F;
};

}  // namespace hdrb
