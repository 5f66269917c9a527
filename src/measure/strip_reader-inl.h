// Reads a picture as clamped R′G′B′ positions, a row of one vertical strip at a time.
//
// A strip is narrow enough for all its working rows to stay in the first-level cache. Its pixels
// come in "split order": those at even offsets, then those at odd offsets. In that order each
// half lines up with the chroma samples, so interpolation needs no shuffle, and sums do not care.
#if defined(HDRB_STRIP_READER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_STRIP_READER_INL_H
#undef HDRB_STRIP_READER_INL_H
#else
#define HDRB_STRIP_READER_INL_H
#endif

#include <vector>

#include "measure/chroma_taps.h"
#include "measure/decoding.h"
#include "measure/samples-inl.h"
#include "measure/strip.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

class StripReader {
 public:
  // The picture and the decoding must outlive the reading of the strip.
  void begin(const Picture& picture, const Decoding& decoding, Strip strip) {
    picture_ = &picture;
    decoding_ = &decoding;
    strip_ = strip;
    unpacked_row_ = -1;
    if (picture.packing != Packing::direct) {
      // Some of libgstvideo's unpackers write whole groups of pixels.
      unpacked_.resize(size_t{RowUnpacker::kMaxPixelBytes} * (picture.stored_width_px + 256));
    }
    luma_.reserve(strip.width);
    sited_chroma_.reserve(strip.width + 4);
    for (FloatRow& channel : positions_) channel.reserve(strip.width);
    for (ChromaRow& row : chroma_rows_) {
      row.index = -1;
      for (FloatRow& plane : row.planes) plane.reserve(strip.width);
    }
  }

  void read_row(int y) {
    if (decoding_->form == Decoding::Form::luma_only) {
      convert_split(0, y, luma_.data());
      decode_luma();
      return;
    }
    const ChromaTaps taps = chroma_rows_for(*picture_, y);
    const ChromaRow& near = chroma_row(taps.near);
    const ChromaRow& far = chroma_row(taps.far);
    convert_split(0, y, luma_.data());
    if (decoding_->form == Decoding::Form::ycbcr) {
      decode<true>(near, far, taps.far_weight);
    } else {
      decode<false>(near, far, taps.far_weight);
    }
  }

  // R′, G′, B′ (or L′, M′, S′) of the last row read. Past the strip's width they are valid
  // positions, up to a whole vector, but not the picture's.
  [[nodiscard]] const float* positions(int channel) const { return positions_[channel].data(); }

 private:
  // One row of Cb and Cr, interpolated across to every pixel of the strip.
  struct ChromaRow {
    int index = -1;
    std::array<FloatRow, 2> planes;
  };

  const uint8_t* row_of(int c, int row) {
    const Picture& picture = *picture_;
    if (picture.packing == Packing::direct) return picture.components[c].row(row);
    const int y = c == 0 ? row : row << picture.chroma.shift_y;
    if (y != unpacked_row_) {
      if (picture.packing == Packing::v210) {
        unpack_v210(y);
      } else {
        picture.unpacker->unpack(y, unpacked_.data());
      }
      unpacked_row_ = y;
    }
    return unpacked_.data();
  }

  void unpack_v210(int y) {
    // Chroma interpolation reaches two pixels beyond the strip.
    const ptrdiff_t first = std::max(strip_.x - 2, 0) / kV210GroupPx;
    const int last =
        std::min(strip_.x + strip_.width + 2, picture_->stored_width_px - 1) / kV210GroupPx;
    uint8_t* luma = unpacked_.data() + first * 2 * kV210GroupPx;
    spread_v210(picture_->components[0].row(y) + first * kV210GroupBytes,
                last - static_cast<int>(first) + 1, luma,
                luma + picture_->components[1].offset_bytes);
  }

  // Converts `count` samples of component `c`, from `column` on, taking every `stride`th.
  void convert(int c, int row, int column, int stride, int count, float* out) {
    const Component& component = picture_->components[c];
    const uint8_t* samples = row_of(c, row) + component.offset_bytes;
    const ptrdiff_t step = component.step_bytes;
    const int last_column =
        (picture_->region.right() - 1) >> (c == 0 ? 0 : picture_->chroma.shift_x);
    const SampleRun run{
        samples + column * step, component.step_bytes * stride, component.sample_bytes,
        ((1U << component.bits) - 1) << component.shift_bits, decoding_->zero_levels[c]};
    convert_samples(run, count, samples + last_column * step + component.sample_bytes, out);
  }

  void convert_split(int c, int row, float* out) {
    const int evens = strip_.even_count();
    convert(c, row, strip_.x, 2, evens, out);
    if (strip_.width > 1) convert(c, row, strip_.x + 1, 2, strip_.width - evens, out + evens);
  }

  // Each chroma row is converted once, though several pixel rows use it.
  const ChromaRow& chroma_row(int index) {
    const ChromaGrid& grid = picture_->chroma;
    const int rows_in_use = grid.shift_y == 0 ? 1 : grid.interleaved_fields ? 4 : 2;
    ChromaRow& row = chroma_rows_[index & (rows_in_use - 1)];
    if (row.index == index || !picture_->has_chroma) return row;  // grey has gains of zero
    row.index = index;
    for (int c = 1; c <= 2; ++c) {
      float* out = row.planes[c - 1].data();
      if (grid.shift_x == 0) {
        convert_split(c, index, out);
      } else {
        interpolate_across(c, index, out);
      }
    }
    return row;
  }

  void interpolate_across(int c, int row, float* out) {
    const ChromaGrid& grid = picture_->chroma;
    const Region& region = picture_->region;
    // The samples under the strip and one to each side. At the region's edges they repeat.
    const int before = (strip_.x >> grid.shift_x) - 1;
    const int after = ((strip_.x + strip_.width - 1) >> grid.shift_x) + 1;
    const int first = std::max(before, region.x >> grid.shift_x);
    const int last = std::min(after, (region.right() - 1) >> grid.shift_x);
    float* sited = sited_chroma_.data();
    convert(c, row, first, 1, last - first + 1, sited + (first - before));
    sited[0] = sited[first - before];
    sited[after - before] = sited[last - before];

    const double samples_per_px = 1.0 / (1 << grid.shift_x);
    const double start = (strip_.x - grid.site_x_px) * samples_per_px - before;
    if (grid.shift_x == 1) {
      const int evens = strip_.even_count();
      interpolate_run(sited, start, evens, out);
      interpolate_run(sited, start + 0.5, strip_.width - evens, out + evens);
      return;
    }
    for (int i = 0; i < strip_.width; ++i) {  // 4:1:1 and 4:1:0 are rare
      const double at = start + strip_.offset_px(i) * samples_per_px;
      const auto left = static_cast<int>(at);
      out[i] = std::lerp(sited[left], sited[left + 1], static_cast<float>(at - left));
    }
  }

  static void interpolate_run(const float* samples, double start, int count, float* out) {
    const auto left = static_cast<int>(start);
    const float* from = samples + left;
    if (start == left) {
      for (int i = 0; i < count; i += kLanes) store(load(from + i), out + i);
      return;
    }
    const Floats right_weight = splat(start - left);
    for (int i = 0; i < count; i += kLanes) {
      const Floats value = load(from + i);
      store(hn::MulAdd(load(from + i + 1) - value, right_weight, value), out + i);
    }
  }

  void decode_luma() {
    const Floats gain = splat(decoding_->gains[0][0]);
    const Floats black = splat(1.0);
    const Floats top = splat(decoding_->top_position);
    const float* luma = luma_.data();
    float* out = positions_[0].data();
    const int width = strip_.width;
    for (int i = 0; i < width; i += kLanes) {
      store(hn::Clamp(hn::MulAdd(load(luma + i), gain, black), black, top), out + i);
    }
  }

  template <bool IsYCbCr>
  void decode(const ChromaRow& near, const ChromaRow& far, float far_weight) {
    // Interpolating down is one multiply-add: the near row's weight goes into the gains.
    const float near_weight = 1.0F - far_weight;
    const Floats far_ratio = splat(far_weight / near_weight);
    Floats gains[3][3];
    for (int channel = 0; channel < 3; ++channel) {
      for (int c = 0; c < 3; ++c) {
        gains[channel][c] = splat(decoding_->gains[channel][c] * (c == 0 ? 1.0F : near_weight));
      }
    }
    const Floats black = splat(1.0);
    const Floats top = splat(decoding_->top_position);
    const float* luma = luma_.data();
    const float* near_cb = near.planes[0].data();
    const float* near_cr = near.planes[1].data();
    const float* far_cb = far.planes[0].data();
    const float* far_cr = far.planes[1].data();
    float* const out[3] = {positions_[0].data(), positions_[1].data(), positions_[2].data()};
    const int width = strip_.width;

    for (int i = 0; i < width; i += kLanes) {
      const Floats y = load(luma + i);
      const Floats cb = hn::MulAdd(load(far_cb + i), far_ratio, load(near_cb + i));
      const Floats cr = hn::MulAdd(load(far_cr + i), far_ratio, load(near_cr + i));
      if constexpr (IsYCbCr) {
        const Floats grey = hn::MulAdd(y, gains[0][0], black);
        const Floats green = hn::MulAdd(cr, gains[1][2], hn::MulAdd(cb, gains[1][1], grey));
        store(hn::Clamp(hn::MulAdd(cr, gains[0][2], grey), black, top), out[0] + i);
        store(hn::Clamp(green, black, top), out[1] + i);
        store(hn::Clamp(hn::MulAdd(cb, gains[2][1], grey), black, top), out[2] + i);
      } else {
        for (int channel = 0; channel < 3; ++channel) {
          const Floats* gain = gains[channel];
          const Floats position =
              hn::MulAdd(cr, gain[2], hn::MulAdd(cb, gain[1], hn::MulAdd(y, gain[0], black)));
          store(hn::Clamp(position, black, top), out[channel] + i);
        }
      }
    }
  }

  const Picture* picture_ = nullptr;
  const Decoding* decoding_ = nullptr;
  Strip strip_;
  std::vector<uint8_t> unpacked_;
  int unpacked_row_ = -1;
  FloatRow luma_;
  FloatRow sited_chroma_;
  std::array<ChromaRow, 4> chroma_rows_;
  std::array<FloatRow, 3> positions_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
