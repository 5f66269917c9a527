#include "panel/code_layer.h"

#include <algorithm>
#include <cstring>

#include "colour/encoding.h"

namespace hdrb {
namespace {

constexpr uint32_t kWhole = 256;

template <int PxPerSample>
void add_pixels(const uint32_t* pixels, int samples, uint32_t* alpha_green, uint32_t* red_blue) {
  for (int i = 0; i < samples; ++i) {
    for (int px = 0; px < PxPerSample; ++px) {
      alpha_green[i] += pixels[i * PxPerSample + px] >> 8 & 0xff00ff;
      red_blue[i] += pixels[i * PxPerSample + px] & 0xff00ff;
    }
  }
}

template <class Sample, class AddAt>
void blend_samples(uint8_t* samples, const Component& layout, int count, const uint16_t* keep,
                   AddAt add_at) {
  const uint32_t top_code = (1U << layout.bits) - 1;
  const int shift_bits = layout.shift_bits;
  const auto run = [&](auto step_bytes) {
    for (ptrdiff_t i = 0; i < count; ++i) {
      Sample sample;
      std::memcpy(&sample, samples + i * step_bytes, sizeof sample);
      const auto code = static_cast<uint16_t>(sample >> shift_bits & top_code);
      const auto blended = static_cast<int32_t>((uint32_t{code} * keep[i] + add_at(i)) / kWhole);
      sample = static_cast<Sample>(std::min(blended, static_cast<int32_t>(top_code)) << shift_bits);
      std::memcpy(samples + i * step_bytes, &sample, sizeof sample);
    }
  };
  // A step that is known when compiling lets the loop become vectors.
  if (layout.step_bytes == sizeof(Sample)) {
    run(std::integral_constant<ptrdiff_t, sizeof(Sample)>{});
  } else {
    run(ptrdiff_t{layout.step_bytes});
  }
}

}  // namespace

CodeLayer::CodeLayer(const LayerFormat& format, const Palette& palette, int width_px, int height_px)
    : interleaved_fields_(format.interleaved_fields) {
  const Matrix3 to_components = inverse(decoding_matrix(format.signal));
  for (int c = 0; c < 3 && format.bits[c] > 0; ++c) {
    Plane& plane = planes_[c];
    plane.shift_x = c > 0 ? format.chroma_shift_x : 0;
    plane.shift_y = c > 0 ? format.chroma_shift_y : 0;
    plane.columns = width_px >> plane.shift_x;
    plane.keep.resize(static_cast<size_t>(plane.columns) * (height_px >> plane.shift_y));
    plane.add.resize(plane.keep.size());
    const Quantisation codes = quantisation(format.signal, c, format.bits[c]);
    const double per_sum = kWhole / 255.0 / (1 << (plane.shift_x + plane.shift_y));
    plane.gains[0] = static_cast<float>(codes.zero_code);
    for (int channel = 0; channel < 3; ++channel) {
      plane.gains[1 + channel] = static_cast<float>(per_sum * palette.full_scale_signal *
                                                    to_components[c][channel] * codes.span_codes);
    }
  }
}

void CodeLayer::update(const Canvas& canvas, const Region& pixels) {
  for (Plane& plane : planes_) {
    if (plane.columns == 0) continue;
    for (int row = pixels.y >> plane.shift_y; row < pixels.bottom() >> plane.shift_y; ++row) {
      update_row(plane, canvas, row, pixels.x, pixels.width);
    }
  }
}

// A chroma sample is the plain mean of its pixels: a wider filter would only blur the graphics.
void CodeLayer::update_row(Plane& plane, const Canvas& canvas, int row, int first_px,
                           int width_px) {
  const int count = width_px >> plane.shift_x;
  alpha_green_sums_.assign(count, 0);
  red_blue_sums_.assign(count, 0);
  uint32_t* alpha_green = alpha_green_sums_.data();
  uint32_t* red_blue = red_blue_sums_.data();
  const bool by_field = interleaved_fields_ && plane.shift_y == 1;
  for (int i = 0; i < 1 << plane.shift_y; ++i) {
    const int y = by_field ? row / 2 * 4 + row % 2 + 2 * i : (row << plane.shift_y) + i;
    const auto add = plane.shift_x == 0   ? add_pixels<1>
                     : plane.shift_x == 1 ? add_pixels<2>
                                          : add_pixels<4>;
    add(canvas.row(y) + first_px, count, alpha_green, red_blue);
  }

  const size_t start = static_cast<size_t>(row) * plane.columns + (first_px >> plane.shift_x);
  uint16_t* keep = &plane.keep[start];
  uint32_t* add = &plane.add[start];
  const auto [zero_code, red, green, blue] = plane.gains;
  const float cover_per_sum =
      kWhole / 255.0F / static_cast<float>(1 << (plane.shift_x + plane.shift_y));
  const auto high = [](uint32_t sums) {
    return static_cast<float>(static_cast<int32_t>(sums >> 16));
  };
  const auto low = [](uint32_t sums) {
    return static_cast<float>(static_cast<int32_t>(sums & 0xffff));
  };
  for (int i = 0; i < count; ++i) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): never negative, and lround() is not a vector
    const auto cover = static_cast<int32_t>(high(alpha_green[i]) * cover_per_sum + 0.5F);
    keep[i] = static_cast<uint16_t>(kWhole - cover);
    const float ink =
        red * high(red_blue[i]) + green * low(alpha_green[i]) + blue * low(red_blue[i]);
    add[i] = static_cast<int32_t>(zero_code * static_cast<float>(cover) + ink + kWhole / 2.0F);
  }
}

void CodeLayer::blend(int c, int row, const Component& layout, uint8_t* first_sample) const {
  const Plane& plane = planes_[c == kAlpha ? 0 : c];
  const size_t start = static_cast<size_t>(row) * plane.columns;
  const uint16_t* keep = &plane.keep[start];
  const auto blend_with = [&](auto add_at) {
    if (layout.sample_bytes == 1) {
      blend_samples<uint8_t>(first_sample, layout, plane.columns, keep, add_at);
    } else {
      blend_samples<uint16_t>(first_sample, layout, plane.columns, keep, add_at);
    }
  };
  if (c == kAlpha) {
    blend_with([keep, opaque = (1U << layout.bits) - 1](ptrdiff_t i) {
      return opaque * (kWhole - keep[i]) + kWhole / 2;
    });
  } else {
    blend_with([add = &plane.add[start]](ptrdiff_t i) { return add[i]; });
  }
}

}  // namespace hdrb
