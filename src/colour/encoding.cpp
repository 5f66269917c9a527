#include "colour/encoding.h"

#include <cmath>
#include <stdexcept>

#include "colour/primaries.h"
#include "colour/transfer.h"

namespace hdrb {
namespace {

constexpr Matrix3 ycbcr_to_rgb(double kr, double kb) {
  const double kg = 1.0 - kr - kb;
  const double cr_to_red = 2.0 * (1.0 - kr);
  const double cb_to_blue = 2.0 * (1.0 - kb);
  return {{{1.0, 0.0, cr_to_red},
           {1.0, -kb * cb_to_blue / kg, -kr * cr_to_red / kg},
           {1.0, cb_to_blue, 0.0}}};
}

constexpr Matrix3 invert_over_4096(const Matrix3& integers) {
  return inverse(scaled(integers, 1.0 / 4096.0));
}

}  // namespace

Quantisation quantisation(const Signal& signal, int component, int bits) {
  const double k = std::ldexp(1.0, bits - 8);
  const bool chroma = component > 0 && signal.matrix != Matrix::rgb;
  switch (signal.range) {
    case Range::narrow:
      return chroma ? Quantisation{128 * k, 224 * k} : Quantisation{16 * k, 219 * k};
    case Range::full: return {chroma ? 128 * k : 0.0, 256 * k - 1};
    case Range::sdi: return {chroma ? 128 * k : k, 253.75 * k};
  }
  throw std::logic_error("unknown range");
}

Matrix3 decoding_matrix(const Signal& signal) {
  switch (signal.matrix) {
    case Matrix::bt2020: return ycbcr_to_rgb(0.2627, 0.0593);
    case Matrix::bt709: return ycbcr_to_rgb(0.2126, 0.0722);
    case Matrix::bt601: return ycbcr_to_rgb(0.299, 0.114);
    case Matrix::fcc: return ycbcr_to_rgb(0.30, 0.11);
    case Matrix::smpte240m: return ycbcr_to_rgb(0.212, 0.087);
    case Matrix::derived: {
      const Vector3 weights = luminance_weights(signal.primaries);
      return ycbcr_to_rgb(weights[0], weights[2]);
    }
    case Matrix::rgb: return {{{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}};
    case Matrix::ictcp:
      if (signal.transfer == Transfer::hlg) {
        return invert_over_4096({{{2048, 2048, 0}, {3625, -7465, 3840}, {9500, -9212, -288}}});
      }
      return invert_over_4096({{{2048, 2048, 0}, {6610, -13613, 7003}, {17933, -17390, -543}}});
  }
  throw std::logic_error("unknown matrix");
}

Vector3 luma_weights(const Signal& signal) {
  if (signal.matrix != Matrix::rgb) return {1.0, 0.0, 0.0};
  const Vector3 weights = luminance_weights(signal.primaries);
  return {weights[1], weights[2], weights[0]};
}

Matrix3 lms_to_rgb() {
  return invert_over_4096({{{1688, 2146, 262}, {683, 2951, 462}, {99, 309, 3688}}});
}

Vector3 signal_for_light(const Signal& signal, Vector3 rgb_nits) {
  const double luminance_nits = dot(luminance_weights(signal.primaries), rgb_nits);
  Vector3 light = rgb_nits;
  if (signal.transfer == Transfer::hlg && luminance_nits > 0.0) {
    const double peak_nits = signal.display.hlg_peak_nits;
    const double scene = std::pow(luminance_nits / peak_nits, 1.0 / hlg_system_gamma(peak_nits));
    light = scaled(light, 1.0 / hlg_ootf_gain(scene, peak_nits));
  }
  if (signal.matrix == Matrix::ictcp) light = multiply(inverse(lms_to_rgb()), light);
  const TransferCurve curve(signal);
  for (double& channel : light) channel = curve.channel_signal(channel);
  return light;
}

}  // namespace hdrb
