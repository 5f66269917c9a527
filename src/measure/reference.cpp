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

// EBU R 103: R′, G′, B′ and Y′ are filtered within a field, and should lie from −5% to 105%.
double out_of_range_percent(const Picture& picture, const Signal& signal) {
  constexpr std::array kAcross{1, 2, 3, 4, 3, 2, 1};
  constexpr std::array kDown{1, 2, 1};
  const auto [left, top, width, height] = picture.region;
  std::vector<Vector3> values;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x)
      values.push_back(component_values(picture, signal, left + x, top + y));
  }
  const Matrix3 decoding = decoding_matrix(signal);
  const Vector3 to_luma = luma_weights(signal);
  const int row_step = picture.field_order == FieldOrder::progressive ? 1 : 2;
  double outside = 0.0;
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      Vector3 filtered{};
      for (int j = 0; j < 3; ++j) {
        int row = y + (j - 1) * row_step;
        if (row < 0 || row >= height) row = y;
        for (int i = 0; i < 7; ++i) {
          const Vector3& value = values[row * width + std::clamp(x + i - 3, 0, width - 1)];
          for (int c = 0; c < 3; ++c) filtered[c] += value[c] * kAcross[i] * kDown[j] / 64;
        }
      }
      const Vector3 rgb = multiply(decoding, filtered);
      const auto [lowest, highest] = std::minmax({rgb[0], rgb[1], rgb[2], dot(to_luma, filtered)});
      if (lowest < -0.05 || highest > 1.05) ++outside;
    }
  }
  return 100 * outside / width / height;
}

double outside_p3_percent(const Picture& picture, const Signal& signal) {
  const Matrix3 to_p3 = rgb_to_rgb(signal.primaries, Primaries::p3);
  double outside = 0.0;
  for (const PixelLight& pixel : pixel_light(picture, signal, Method::full)) {
    const auto [smallest, largest] = std::ranges::minmax(multiply(to_p3, pixel.rgb_nits));
    if (largest >= 1.0 && smallest < -0.02 * largest) ++outside;
  }
  return 100 * outside / picture.region.width / picture.region.height;
}

int used_bits(const Picture& picture) {
  const Component& luma = picture.components[0];
  int used = 0;
  for (int y = picture.region.y; y < picture.region.bottom(); ++y) {
    for (int x = picture.region.x; x < picture.region.right(); ++x) {
      while (static_cast<int>(code_at(luma, x, y)) % (1 << (luma.bits - used)) != 0) ++used;
    }
  }
  return used;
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

SignalFigures check_signal(const Picture& picture, const Signal& signal) {
  return {out_of_range_percent(picture, signal), outside_p3_percent(picture, signal),
          used_bits(picture)};
}

}  // namespace hdrb::reference
