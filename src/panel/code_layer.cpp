#include "panel/code_layer.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "colour/encoding.h"

namespace hdrb {
namespace {

constexpr int kTransparencyBits = 15;
constexpr int kFullyTransparent = 1 << kTransparencyBits;
constexpr int kTilePx = CodeLayer::kTileWidthPx * CodeLayer::kTileRows;

int attenuated(int code, int transparency) {
  return static_cast<int>((static_cast<uint32_t>(code) * transparency + kFullyTransparent / 2) >>
                          kTransparencyBits);
}

// Two channels of a tile's samples, each summed over the sample's pixels in 16 bits.
using PairSums = std::array<uint32_t, kTilePx>;

// These two work in place: nothing is read after it has been written.
void add_rows_in_pairs(PairSums& sums, size_t rows, bool by_field) {
  constexpr size_t kWidth = CodeLayer::kTileWidthPx;
  for (size_t row = 0; row < rows / 2; ++row) {
    const uint32_t* first = &sums[(by_field ? row : 2 * row) * kWidth];
    const uint32_t* second = first + (by_field ? 2 : 1) * kWidth;
    for (size_t x = 0; x < kWidth; ++x) sums[row * kWidth + x] = first[x] + second[x];
  }
}

void add_columns_in_pairs(PairSums& sums, size_t count) {
  for (size_t i = 0; i < count / 2; ++i) sums[i] = sums[2 * i] + sums[2 * i + 1];
}

// Unless this is inlined early, GCC finds that it has no effect and drops the call.
[[gnu::always_inline]] inline void prefetch_bytes(const void* start, size_t count) {
  constexpr size_t kCacheLineBytes = 64;
  for (size_t i = 0; i < count; i += kCacheLineBytes)
    __builtin_prefetch(static_cast<const uint8_t*>(start) + i);
}

// Rows this short are compared sooner in place than by calls to memcmp().
bool are_tiles_equal(const uint32_t* first, const uint32_t* second, ptrdiff_t stride_px,
                     int columns) {
  uint32_t differences = 0;
  for (ptrdiff_t x = 0; x < columns; ++x) {
#pragma GCC unroll 4
    for (int row = 0; row < CodeLayer::kTileRows; ++row)
      differences |= first[row * stride_px + x] ^ second[row * stride_px + x];
  }
  return differences == 0;
}

float high_half(uint32_t sums) { return static_cast<float>(static_cast<int32_t>(sums >> 16)); }
float low_half(uint32_t sums) { return static_cast<float>(static_cast<int32_t>(sums & 0xffff)); }

// For samples that are side by side and have at most 14 bits. Every step fits 16 bits, so that the
// compiler can put twice as many in a vector. The result is that of blend_any_samples().
template <class Sample>
void blend_packed_samples(uint8_t* samples, const Component& layout, int count,
                          const uint16_t* transparency, const uint16_t* colour) {
  const auto top_code = static_cast<int16_t>((1 << layout.bits) - 1);
  const int shift_bits = layout.shift_bits & 15;
  const auto per_code = static_cast<uint16_t>(std::exp2(shift_bits));  // a shift would widen
  for (ptrdiff_t i = 0; i < count; ++i) {
    Sample sample;
    std::memcpy(&sample, samples + i * sizeof sample, sizeof sample);
    const auto quarters = static_cast<uint16_t>((sample >> shift_bits & top_code) << 2);
    const auto halves = static_cast<uint16_t>(uint32_t{quarters} * transparency[i] >> 16);
    const auto blended = static_cast<int16_t>((static_cast<uint16_t>(halves + 1) >> 1) + colour[i]);
    sample = static_cast<Sample>(std::min(blended, top_code) * per_code);
    std::memcpy(samples + i * sizeof sample, &sample, sizeof sample);
  }
}

template <class Sample>
void blend_any_samples(uint8_t* samples, const Component& layout, int count,
                       const uint16_t* transparency, const uint16_t* colour) {
  const ptrdiff_t step_bytes = layout.step_bytes;
  if (step_bytes == sizeof(Sample) && layout.bits <= 14)
    return blend_packed_samples<Sample>(samples, layout, count, transparency, colour);
  const int top_code = (1 << layout.bits) - 1;
  const int shift_bits = layout.shift_bits;
  for (ptrdiff_t i = 0; i < count; ++i) {
    Sample sample;
    std::memcpy(&sample, samples + i * step_bytes, sizeof sample);
    const int blended = attenuated(sample >> shift_bits & top_code, transparency[i]) + colour[i];
    sample = static_cast<Sample>(std::min(blended, top_code) << shift_bits);
    std::memcpy(samples + i * step_bytes, &sample, sizeof sample);
  }
}

}  // namespace

CodeLayer::CodeLayer(const LayerFormat& format, const Palette& palette, int width_px, int height_px)
    : width_px_(width_px),
      height_px_(height_px),
      tiles_across_((width_px + kTileWidthPx - 1) / kTileWidthPx),
      interleaved_fields_(format.interleaved_fields),
      slot_of_tile_(static_cast<size_t>(tiles_across_) * (height_px / kTileRows)),
      stale_bands_((height_px + kBandRows - 1) / kBandRows, true),
      row_transparency_(static_cast<size_t>(tiles_across_) * kTileWidthPx),
      row_colour_(row_transparency_.size()) {
  const Matrix3 to_components = inverse(decoding_matrix(format.signal));
  for (int c = 0; c < 3 && format.bits[c] > 0; ++c) {
    Plane& plane = planes_.emplace_back();
    plane.shift_x = c > 0 ? format.chroma_shift_x : 0;
    plane.shift_y = c > 0 ? format.chroma_shift_y : 0;
    plane.slots.resize(slot_of_tile_.size() * 2 * plane.tile_samples());
    const Quantisation codes = quantisation(format.signal, c, format.bits[c]);
    plane.zero_code = static_cast<int>(codes.zero_code);
    plane.top_code = (1 << format.bits[c]) - 1;
    const double per_sum = 1.0 / (255 << (plane.shift_x + plane.shift_y));
    for (int channel = 0; channel < 3; ++channel) {
      plane.gains[channel] = static_cast<float>(per_sum * palette.full_scale_signal *
                                                to_components[c][channel] * codes.span_codes);
    }
  }
}

void CodeLayer::invalidate(const Region& pixels) {
  for (int band = pixels.y / kBandRows; band * kBandRows < pixels.bottom(); ++band)
    stale_bands_[band] = true;
}

void CodeLayer::update(const Canvas& canvas) {
  for (int band = 0; band * kBandRows < height_px_; ++band) {
    if (stale_bands_[band]) update_band(canvas, band);
    stale_bands_[band] = false;
  }
}

void CodeLayer::update_band(const Canvas& canvas, int band) {
  const int top = band * kBandRows;
  const ptrdiff_t stride_px = canvas.row(1) - canvas.row(0);
  size_t tile = static_cast<size_t>(top / kTileRows) * tiles_across_;
  auto free_slot = static_cast<uint32_t>(tile);
  for (int y = top; y < std::min(top + kBandRows, height_px_); y += kTileRows) {
    const uint32_t* corner = canvas.row(y);
    for (int x = 0; x < width_px_; x += kTileWidthPx, corner += kTileWidthPx, ++tile) {
      const int columns = std::min(kTileWidthPx, width_px_ - x);
      const size_t row_bytes = sizeof(uint32_t) * columns;
      const auto equals_tile_at = [&](ptrdiff_t offset_px) {
        return are_tiles_equal(corner, corner + offset_px, stride_px, columns);
      };
      if (x > 0 && equals_tile_at(-kTileWidthPx)) {
        slot_of_tile_[tile] = slot_of_tile_[tile - 1];
      } else if (y > top && equals_tile_at(-kTileRows * stride_px)) {
        slot_of_tile_[tile] = slot_of_tile_[tile - tiles_across_];
      } else {
        for (size_t row = 0; row < kTileRows; ++row)
          std::memcpy(&tile_pixels_[row * kTileWidthPx], corner + row * stride_px, row_bytes);
        convert_tile(tile_pixels_, free_slot);
        slot_of_tile_[tile] = free_slot++;
      }
    }
  }
}

// A chroma sample is the plain mean of its pixels: a wider filter would only blur the graphics.
void CodeLayer::convert_tile(const TilePixels& pixels, size_t slot) {
  PairSums alpha_green;
  PairSums red_blue;
  for (size_t i = 0; i < pixels.size(); ++i) {
    alpha_green[i] = pixels[i] >> 8 & 0xff00ff;
    red_blue[i] = pixels[i] & 0xff00ff;
  }
  for (size_t c = 0; c < planes_.size(); ++c) {
    Plane& plane = planes_[c];
    for (PairSums* sums : {&alpha_green, &red_blue}) {
      if (c != 1) break;  // the second chroma plane has the first one's grid
      for (int i = 0; i < plane.shift_y; ++i)
        add_rows_in_pairs(*sums, kTileRows >> i, interleaved_fields_ && plane.shift_y == 1);
      for (int i = 0; i < plane.shift_x; ++i)
        add_columns_in_pairs(*sums, kTilePx >> (plane.shift_y + i));
    }

    const int count = plane.tile_samples();
    uint16_t* transparency = &plane.slots[slot * 2 * count];
    uint16_t* colour = transparency + count;
    const auto [red, green, blue] = plane.gains;
    const auto zero_code = static_cast<float>(plane.zero_code);
    const auto top_code = static_cast<float>(plane.top_code);
    const float alpha_per_sum = 1.0F / static_cast<float>(255 << (plane.shift_x + plane.shift_y));
    // NOLINTBEGIN(bugprone-incorrect-roundings): never negative, and lround() is not a vector
    for (int i = 0; i < count; ++i) {
      const float alpha = high_half(alpha_green[i]) * alpha_per_sum;
      transparency[i] =
          static_cast<uint16_t>(static_cast<int>((1.0F - alpha) * kFullyTransparent + 0.5F));
      const float code = zero_code * alpha + red * high_half(red_blue[i]) +
                         green * low_half(alpha_green[i]) + blue * low_half(red_blue[i]);
      colour[i] = static_cast<uint16_t>(static_cast<int>(std::min(code + 0.5F, top_code)));
    }
    // NOLINTEND(bugprone-incorrect-roundings)
  }
}

void CodeLayer::gather_row(const Plane& plane, int row) {
  const uint32_t* slots =
      &slot_of_tile_[static_cast<size_t>(row / plane.tile_rows()) * tiles_across_];
  const uint16_t* transparency =
      &plane.slots[static_cast<size_t>(row % plane.tile_rows()) * plane.tile_columns()];
  const uint16_t* colour = transparency + plane.tile_samples();
  uint16_t* row_transparency = row_transparency_.data();
  uint16_t* row_colour = row_colour_.data();
  const size_t slot_size = size_t{2} * plane.tile_samples();
  const size_t tile_count = tiles_across_;
  // A copy whose size is known when compiling needs no call.
  const auto copy = [&]<size_t Columns>() {
    for (size_t i = 0; i < tile_count; ++i) {
      const size_t from = slots[i] * slot_size;
      std::memcpy(row_transparency + i * Columns, transparency + from, Columns * sizeof(uint16_t));
      std::memcpy(row_colour + i * Columns, colour + from, Columns * sizeof(uint16_t));
    }
  };
  if (plane.shift_x == 0) copy.operator()<kTileWidthPx>();
  if (plane.shift_x == 1) copy.operator()<kTileWidthPx / 2>();
  if (plane.shift_x == 2) copy.operator()<kTileWidthPx / 4>();
}

void CodeLayer::blend(int c, int row, const Component& layout, uint8_t* first_sample) {
  const Plane& plane = planes_[c == kAlpha ? 0 : c];
  const int count = width_px_ >> plane.shift_x;
  // The panel's rows are too short for the processor to fetch the next by itself.
  if (row + 1 < height_px_ >> plane.shift_y)
    prefetch_bytes(first_sample + layout.stride_bytes, size_t{1} * count * layout.step_bytes);
  gather_row(plane, row);
  if (c == kAlpha) {
    const int opaque = (1 << layout.bits) - 1;
    for (int i = 0; i < count; ++i)
      row_colour_[i] = opaque - attenuated(opaque, row_transparency_[i]);
  }
  const auto blend_samples =
      layout.sample_bytes == 1 ? blend_any_samples<uint8_t> : blend_any_samples<uint16_t>;
  blend_samples(first_sample, layout, count, row_transparency_.data(), row_colour_.data());
}

}  // namespace hdrb
