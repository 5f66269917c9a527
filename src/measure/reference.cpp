#include "measure/reference.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "colour/encoding.h"
#include "colour/primaries.h"
#include "colour/transfer.h"

namespace hdrb::reference {
namespace {

double code_at(const Component& component, int column, int row) {
  const uint8_t* sample =
      component.row(row) + component.offset_bytes + ptrdiff_t{column} * component.step_bytes;
  uint16_t word = *sample;
  if (component.sample_bytes == 2) std::memcpy(&word, sample, sizeof word);
  return (word >> component.shift_bits) % (1 << component.bits);
}

// Linear interpolation, at `position`, among samples first, first + stride, … up to last.
template <class SampleAt>
double interpolate(double position, int first, int last, int stride, SampleAt sample_at) {
  const int intervals = (last - first) / stride;
  const double along = std::clamp((position - first) / stride, 0.0, static_cast<double>(intervals));
  const int before = static_cast<int>(along);
  const int after = std::min(before + 1, intervals);
  return std::lerp(sample_at(first + before * stride), sample_at(first + after * stride),
                   along - before);
}

double chroma_code_at(const Picture& picture, const Component& component, int x, int y) {
  const ChromaGrid& grid = picture.chroma;
  const Region& region = picture.region;
  int first_row = region.y >> grid.shift_y;
  const int last_row = (region.bottom() - 1) >> grid.shift_y;
  const bool by_field = grid.interleaved_fields && last_row > first_row;
  if (by_field && first_row % 2 != y % 2) ++first_row;

  const double column = (x - grid.site_x_px) / (1 << grid.shift_x);
  const double row = (y - grid.site_y_px) / (1 << grid.shift_y);
  return interpolate(row, first_row, last_row, by_field ? 2 : 1, [&](int j) {
    return interpolate(column, region.x >> grid.shift_x, (region.right() - 1) >> grid.shift_x, 1,
                       [&](int i) { return code_at(component, i, j); });
  });
}

Vector3 component_values(const Picture& picture, const Signal& signal, int x, int y) {
  Vector3 values{};
  for (int c = 0; c < (picture.has_chroma ? 3 : 1); ++c) {
    const Component& component = picture.components[c];
    const double code =
        c == 0 ? code_at(component, x, y) : chroma_code_at(picture, component, x, y);
    const Quantisation levels = quantisation(signal, c, component.bits);
    values[c] = (code - levels.zero_code) / levels.span_codes;
  }
  return values;
}

}  // namespace

std::vector<PixelLight> pixel_light(const Picture& picture, const Signal& signal, Method method) {
  const TransferCurve curve(signal);
  const Matrix3 decoding = decoding_matrix(signal);
  const Vector3 weights = luminance_weights(signal.primaries);

  const auto light_of = [&](const Vector3& values) -> PixelLight {
    if (method == Method::luma) {  // Annex 1
      const double nits = curve.grey_nits(std::clamp(dot(luma_weights(signal), values), 0.0, 1.0));
      return {nits, nits, {nits, nits, nits}};
    }
    Vector3 rgb = multiply(decoding, values);
    for (double& channel : rgb) channel = curve.channel_light(std::clamp(channel, 0.0, 1.0));
    if (signal.matrix == Matrix::ictcp) {
      rgb = multiply(lms_to_rgb(), rgb);
      for (double& channel : rgb) channel = std::max(channel, 0.0);
    }
    if (signal.transfer == Transfer::hlg) {
      rgb = scaled(rgb, hlg_ootf_gain(dot(weights, rgb), signal.display.hlg_peak_nits));
    }
    return {dot(weights, rgb), std::max({rgb[0], rgb[1], rgb[2]}), rgb};
  };

  std::vector<PixelLight> pixels;
  for (int y = picture.region.y; y < picture.region.bottom(); ++y) {
    for (int x = picture.region.x; x < picture.region.right(); ++x) {
      pixels.push_back(light_of(component_values(picture, signal, x, y)));
    }
  }
  return pixels;
}

FrameLight measure(const Picture& picture, const Signal& signal, Method method) {
  const std::vector<PixelLight> pixels = pixel_light(picture, signal, method);
  double luminance_sum = 0.0;
  double max_rgb_sum = 0.0;
  double max_rgb_nits = 0.0;
  for (const PixelLight& pixel : pixels) {
    luminance_sum += pixel.luminance_nits;
    max_rgb_sum += pixel.max_rgb_nits;
    max_rgb_nits = std::max(max_rgb_nits, pixel.max_rgb_nits);
  }
  const auto count = static_cast<double>(pixels.size());
  FrameLight light{.mean_nits = luminance_sum / count};
  if (method == Method::full) {
    light.max_rgb_nits = max_rgb_nits;
    light.mean_max_rgb_nits = max_rgb_sum / count;
  }
  return light;
}

}  // namespace hdrb::reference
