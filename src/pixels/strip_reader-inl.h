// Reads a picture a row of one vertical strip at a time.
//
// A strip is narrow enough for all its working rows to stay in the first-level cache. The kernel
// takes its pixels in pairs, as one vector of even and one of odd pixels. Each then lines up with
// the chroma samples, so interpolation needs no shuffle.
#if defined(HDRB_STRIP_READER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_STRIP_READER_INL_H
#undef HDRB_STRIP_READER_INL_H
#else
#define HDRB_STRIP_READER_INL_H
#endif

#include <vector>

#include "pixels/chroma_taps.h"
#include "pixels/rgb_conversion.h"
#include "pixels/samples-inl.h"
#include "pixels/strip.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

using ChromaRuns = std::array<const float*, 2>;  // Cb and Cr, less their zero level

// One row of chroma, interpolated across to every pixel.
struct ChromaPhases {
  ChromaRuns even;
  ChromaRuns odd;
};

// One row of a strip. It can be read up to a whole vector of pairs; what lies past the strip's
// width is finite, but not the picture's.
struct RowSamples {
  const uint8_t* luma;  // 16 bits a pixel
  uint32_t luma_mask;   // clears junk in unused bits
  ChromaPhases near;    // the two rows that this one lies between
  ChromaPhases far;
  float far_weight;
};

class StripReader {
 public:
  // The picture and the conversion must outlive the reading of the strip.
  void begin(const Picture& picture, const RgbConversion& conversion, Strip strip) {
    picture_ = &picture;
    conversion_ = &conversion;
    strip_ = strip;
    const ChromaGrid& grid = picture.chroma;
    start_ = (strip.x - grid.site_x_px) / (1 << grid.shift_x) - (strip.x >> grid.shift_x);
    unpacked_row_ = -1;
    if (picture.packing != Packing::direct) {
      // Some of libgstvideo's unpackers write whole groups of pixels.
      unpacked_.resize(size_t{RowUnpacker::kMaxPixelBytes} * (picture.stored_width_px + 256));
    }
    luma_.resize(strip.width + 2 * kLanes);
    for (ChromaRow& row : chroma_rows_) {
      row.index = -1;
      for (int c = 0; c < 2; ++c) {
        for (FloatRow* run : {&row.sited[c], &row.even[c], &row.odd[c]})
          run->reserve(strip.even_count() + 4);
      }
      row.phases = {{row.even[0].data(), row.even[1].data()},
                    {row.odd[0].data(), row.odd[1].data()}};
    }
  }

  // Valid until the next call.
  RowSamples read_row(int y) {
    const uint32_t mask = sample_mask(picture_->components[0]);
    if (!picture_->has_chroma || conversion_->form == RgbConversion::Form::luma_only) {
      const ChromaPhases& unused = chroma_rows_[0].phases;  // its gains are zero
      return {luma_row(y), mask, unused, unused, 0.0F};
    }
    const ChromaTaps taps = chroma_rows_for(*picture_, y);
    const ChromaPhases& near = chroma_row(taps.near);
    const ChromaPhases& far = chroma_row(taps.far);
    return {luma_row(y), mask, near, far, taps.far_weight};
  }

 private:
  struct ChromaRow {
    int index = -1;
    ChromaPhases phases{};  // point into the rest
    std::array<FloatRow, 2> sited;
    std::array<FloatRow, 2> even;
    std::array<FloatRow, 2> odd;
  };

  static uint32_t sample_mask(const Component& component) {
    return ((1U << component.bits) - 1) << component.shift_bits;
  }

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

  const uint8_t* luma_row(int y) {
    const Component& luma = picture_->components[0];
    const uint8_t* first = row_of(0, y) + luma.offset_bytes + ptrdiff_t{strip_.x} * luma.step_bytes;
    // Most HDR is read where it lies. A row may end where the memory does, so a part vector is not.
    if (luma.step_bytes == 2 && luma.sample_bytes == 2 && strip_.width % (2 * kLanes) == 0)
      return first;
    gather_samples(first, luma.step_bytes, luma.sample_bytes, strip_.width, luma_.data());
    return reinterpret_cast<const uint8_t*>(luma_.data());
  }

  // Converts `count` samples of chroma component `c`, from `column` on, taking every `stride`th.
  template <bool WithMidpoints = false>
  void convert(int c, int row, int column, int stride, int count, float* out,
               float* midpoints = nullptr) {
    const Component& component = picture_->components[c];
    const uint8_t* samples = row_of(c, row) + component.offset_bytes;
    const ptrdiff_t step = component.step_bytes;
    const int last_column = (picture_->region.right() - 1) >> picture_->chroma.shift_x;
    const SampleRun run{samples + column * step, component.step_bytes * stride,
                        component.sample_bytes, sample_mask(component),
                        conversion_->zero_levels[c]};
    const uint8_t* row_end = samples + last_column * step + component.sample_bytes;
    convert_samples<WithMidpoints>(run, count, row_end, out, midpoints);
  }

  // Each chroma row is converted once, though several pixel rows use it.
  const ChromaPhases& chroma_row(int index) {
    const ChromaGrid& grid = picture_->chroma;
    const int rows_in_use = grid.shift_y == 0 ? 1 : grid.interleaved_fields ? 4 : 2;
    ChromaRow& row = chroma_rows_[index & (rows_in_use - 1)];
    if (row.index == index) return row.phases;
    row.index = index;
    if (grid.shift_x == 1 && start_ == 0.0) {
      // The usual siting, on the even pixels, needs no second pass.
      for (int c = 0; c < 2; ++c) {
        convert<true>(1 + c, index, strip_.x / 2, 1, strip_.even_count(), row.even[c].data(),
                      row.odd[c].data());
      }
      return row.phases;
    }
    if (grid.shift_x > 0) {
      // Both are converted first: reading between two vectors that were only just stored is slow.
      for (int c = 0; c < 2; ++c) convert_sited(c, row);
      for (int c = 0; c < 2; ++c) interpolate_across(c, row);
      return row.phases;
    }
    for (int c = 0; c < 2; ++c) {
      convert(1 + c, index, strip_.x, 2, strip_.even_count(), row.even[c].data());
      if (strip_.width > 1)
        convert(1 + c, index, strip_.x + 1, 2, strip_.odd_count(), row.odd[c].data());
    }
    return row.phases;
  }

  void convert_sited(int c, ChromaRow& row) {
    const ChromaGrid& grid = picture_->chroma;
    const Region& region = picture_->region;
    // The samples under the strip, aligned, and one to each side. At the region's edges they
    // repeat.
    const int origin = strip_.x >> grid.shift_x;
    const int count = ((strip_.x + strip_.width - 1) >> grid.shift_x) - origin + 1;
    const bool ends_row = origin + count > (region.right() - 1) >> grid.shift_x;
    float* sited = row.sited[c].data();
    if (start_ < 0.0) {
      convert(1 + c, row.index, std::max(origin - 1, region.x >> grid.shift_x), 1, 1, sited - 1);
    }
    convert(1 + c, row.index, origin, 1, ends_row ? count : count + 1, sited);
    if (ends_row) sited[count] = sited[count - 1];
  }

  void interpolate_across(int c, ChromaRow& row) {
    const ChromaGrid& grid = picture_->chroma;
    const float* sited = row.sited[c].data();

    if (grid.shift_x == 1) {
      row.phases.even[c] = interpolate_run(sited, start_, strip_.even_count(), row.even[c].data());
      row.phases.odd[c] =
          interpolate_run(sited, start_ + 0.5, strip_.odd_count(), row.odd[c].data());
      return;
    }
    for (int x = 0; x < strip_.width; ++x) {  // 4:1:1 and 4:1:0 are rare
      const double at = start_ + static_cast<double>(x) / (1 << grid.shift_x);
      const int left = static_cast<int>(at + 1.0) - 1;
      (x % 2 == 0 ? row.even : row.odd)[c].data()[x / 2] =
          std::lerp(sited[left], sited[left + 1], static_cast<float>(at - left));
    }
  }

  // The values at start, start + 1, …: in `scratch`, unless they are the samples themselves.
  static const float* interpolate_run(const float* samples, double start, int count,
                                      float* scratch) {
    const int left = static_cast<int>(start + 1.0) - 1;
    const float* from = samples + left;
    if (start == left) return from;
    const Floats right_weight = splat(start - left);
    for (int i = 0; i < count; i += kLanes) {
      const Floats value = load(from + i);
      store(hn::MulAdd(load(from + i + 1) - value, right_weight, value), scratch + i);
    }
    return scratch;
  }

  const Picture* picture_ = nullptr;
  const RgbConversion* conversion_ = nullptr;
  Strip strip_;
  double start_ = 0.0;  // of the strip, in chroma samples from the first one under it
  std::vector<uint8_t> unpacked_;
  int unpacked_row_ = -1;
  std::vector<uint16_t> luma_;
  std::array<ChromaRow, 4> chroma_rows_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
