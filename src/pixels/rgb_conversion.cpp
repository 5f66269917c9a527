#include "pixels/rgb_conversion.h"

#include "colour/encoding.h"

namespace hdrb {

RgbConversion::Form RgbConversion::form_for(const Signal& signal, Method method) {
  if (signal.matrix == Matrix::rgb) return Form::general;
  if (method == Method::luma) return Form::luma_only;
  return signal.matrix == Matrix::ictcp ? Form::general : Form::ycbcr;
}

RgbConversion::RgbConversion(const Picture& picture, const Signal& signal, Method method,
                             SignalScale scale)
    : form(form_for(signal, method)),
      black_position(static_cast<float>(scale.origin)),
      top_position(scale.top_position()) {
  const Matrix3 matrix =
      method == Method::luma ? Matrix3{luma_weights(signal)} : decoding_matrix(signal);
  for (int c = 0; c < (picture.has_chroma ? 3 : 1); ++c) {
    const Component& component = picture.components[c];
    const Quantisation levels = quantisation(signal, c, component.bits);
    const double levels_per_code = 1 << component.shift_bits;
    zero_levels[c] = static_cast<int>(levels.zero_code * levels_per_code);
    for (int channel = 0; channel < 3; ++channel) {
      gains[channel][c] = static_cast<float>(matrix[channel][c] * scale.scale /
                                             (levels.span_codes * levels_per_code));
    }
  }
}

}  // namespace hdrb
