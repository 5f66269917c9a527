#include "pixels/strip_reader.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "pixels/chroma_taps.h"
#include "pixels/v210.h"

namespace hdrb {
namespace {

uint32_t sample_mask(const Component& component) {
  return ((1U << component.bits) - 1) << component.shift_bits;
}

}  // namespace

BasicStripReader::BasicStripReader(const SampleKernels& kernels) : kernels_(kernels) {}
BasicStripReader::~BasicStripReader() = default;

void BasicStripReader::begin(const Picture& picture, const RgbConversion& conversion, Strip strip) {
  picture_ = &picture;
  conversion_ = &conversion;
  strip_ = strip;
  const ChromaGrid& grid = picture.chroma;
  start_ = (strip.x - grid.site_x_px) / (1 << grid.shift_x) - (strip.x >> grid.shift_x);
  cosited_ = grid.shift_x == 1 && start_ == 0.0;
  unpacked_row_ = -1;
  if (picture.packing != Packing::direct) unpacked_.resize(unpacked_row_bytes(picture));
  luma_.resize(std::max<size_t>(luma_.size(), strip.width + 2 * kMaxLanes));
  for (ChromaRow& row : chroma_rows_) {
    row.index = -1;
    for (int c = 0; c < 2; ++c) {
      for (FloatRow* run : {&row.sited[c], &row.even[c], &row.odd[c]})
        run->reserve(strip.even_count() + 4);
      row.phases.even[c] = cosited_ ? row.sited[c].data() : row.even[c].data();
      row.phases.next[c] = cosited_ ? row.sited[c].data() + 1 : row.odd[c].data();
    }
  }
}

RowSamples BasicStripReader::read_row(int y) {
  const uint32_t mask = sample_mask(picture_->components[0]);
  if (!picture_->has_chroma || conversion_->form == RgbConversion::Form::luma_only) {
    const ChromaPhases& unused = chroma_rows_[0].phases;  // its gains are zero
    return {luma_row(y), mask, unused, unused, 0.0F, false};
  }
  const ChromaTaps taps = chroma_rows_for(*picture_, y);
  const ChromaPhases& near = chroma_row(taps.near);
  const ChromaPhases& far = chroma_row(taps.far);
  return {luma_row(y), mask, near, far, taps.far_weight, cosited_};
}

// The first sample of a row of component `c`.
const uint8_t* BasicStripReader::component_row(int c, int row) {
  const Picture& picture = *picture_;
  const Component& component = picture.components[c];
  if (picture.packing == Packing::direct) return component.row(row) + component.offset_bytes;
  const int y = c == 0 ? row : row << picture.chroma.shift_y;
  if (y != unpacked_row_) {
    if (picture.packing == Packing::v210) {
      unpack_v210(y);
    } else {
      picture.unpacker->unpack(y, unpacked_.data());
    }
    unpacked_row_ = y;
  }
  return unpacked_.data() + component.offset_bytes;
}

void BasicStripReader::unpack_v210(int y) {
  constexpr ptrdiff_t kGroupSamples = ptrdiff_t{2} * kV210GroupPx;
  // Chroma interpolation reaches two pixels beyond the strip.
  const ptrdiff_t first = std::max(strip_.x - 2, 0) / kV210GroupPx;
  const int last =
      std::min(strip_.x + strip_.width + 2, picture_->stored_width_px - 1) / kV210GroupPx;
  const int group_count = last - static_cast<int>(first) + 1;
  const uint8_t* groups = picture_->components[0].row(y) + first * kV210GroupBytes;
  uint8_t* luma = unpacked_.data() + first * kV210SpreadBytes;
  uint8_t* chroma = luma + picture_->components[1].offset_bytes;
  for (ptrdiff_t group = kernels_.spread_v210(groups, group_count, luma, chroma);
       group < group_count; ++group) {
    for (int i = 0; i < kGroupSamples; ++i) {
      const auto sample =
          static_cast<uint16_t>(v210_code(groups + group * kV210GroupBytes, i) << 6);
      std::memcpy((i % 2 == 1 ? luma : chroma) + group * kV210SpreadBytes + ptrdiff_t{i / 2} * 2,
                  &sample, sizeof sample);
    }
  }
}

const uint8_t* BasicStripReader::luma_row(int y) {
  const Component& luma = picture_->components[0];
  const uint8_t* first = component_row(0, y) + ptrdiff_t{strip_.x} * luma.step_bytes;
  // 16-bit planes are read in place, unless the last vector would run past the strip, where the
  // memory may end.
  const bool whole_vectors = (strip_.width & (2 * kernels_.lanes - 1)) == 0;
  if (luma.step_bytes == 2 && luma.sample_bytes == 2 && whole_vectors) return first;
  const SampleRun run{first, luma.step_bytes, luma.sample_bytes, 0, 0};
  for (int i = kernels_.gather(run, strip_.width, luma_.data()); i < strip_.width; ++i)
    luma_[i] = sample_at(first + ptrdiff_t{i} * run.step_bytes, run.sample_bytes);
  return reinterpret_cast<const uint8_t*>(luma_.data());
}

// Each chroma row is converted once, though several pixel rows use it.
const ChromaPhases& BasicStripReader::chroma_row(int index) {
  const ChromaGrid& grid = picture_->chroma;
  const int rows_in_use = grid.shift_y == 0 ? 1 : grid.interleaved_fields ? 4 : 2;
  ChromaRow& row = chroma_rows_[index & (rows_in_use - 1)];
  if (row.index == index) return row.phases;
  row.index = index;
  if (grid.shift_x > 0) {
    // Both are converted first: reading between two vectors that were only just stored is slow.
    for (int c = 0; c < 2; ++c) convert_sited(c, row);
    for (int c = 0; c < 2 && !cosited_; ++c) interpolate_across(c, row);
    return row.phases;
  }
  for (int c = 0; c < 2; ++c) {
    convert(1 + c, index, strip_.x, 2, strip_.even_count(), row.even[c].data());
    if (strip_.width > 1)
      convert(1 + c, index, strip_.x + 1, 2, strip_.odd_count(), row.odd[c].data());
  }
  return row.phases;
}

// Converts `count` samples of chroma component `c`, from `column` on, taking every `stride`th.
void BasicStripReader::convert(int c, int row, int column, int stride, int count, float* out) {
  const Component& component = picture_->components[c];
  const SampleRun run{component_row(c, row) + ptrdiff_t{column} * component.step_bytes,
                      component.step_bytes * stride, component.sample_bytes, sample_mask(component),
                      conversion_->zero_levels[c]};
  // A vector also takes in the gap after its last sample, which the row's last sample may lack.
  const int last_column = (picture_->region.right() - 1) >> picture_->chroma.shift_x;
  const bool lacks_gap = run.step_bytes > run.sample_bytes && column + count * stride > last_column;
  for (int i = kernels_.to_floats(run, lacks_gap ? count - 1 : count, out); i < count; ++i) {
    const uint16_t sample = sample_at(run.first + ptrdiff_t{i} * run.step_bytes, run.sample_bytes);
    out[i] = static_cast<float>(static_cast<int>(sample & run.mask) - run.zero_level);
  }
}

// The samples under the strip, and one to each side. At the region's edges they repeat.
void BasicStripReader::convert_sited(int c, ChromaRow& row) {
  const ChromaGrid& grid = picture_->chroma;
  const Region& region = picture_->region;
  const int origin = strip_.x >> grid.shift_x;
  const int count = ((strip_.x + strip_.width - 1) >> grid.shift_x) - origin + 1;
  const bool ends_row = origin + count > (region.right() - 1) >> grid.shift_x;
  float* sited = row.sited[c].data();
  if (start_ < 0.0)
    convert(1 + c, row.index, std::max(origin - 1, region.x >> grid.shift_x), 1, 1, sited - 1);
  convert(1 + c, row.index, origin, 1, ends_row ? count : count + 1, sited);
  if (ends_row) sited[count] = sited[count - 1];
}

void BasicStripReader::interpolate_across(int c, ChromaRow& row) const {
  const ChromaGrid& grid = picture_->chroma;
  const float* sited = row.sited[c].data();
  const auto sample_before = [](double at) { return static_cast<int>(at + 1.0) - 1; };
  if (grid.shift_x == 1) {
    const auto interpolate = [&](double start, int count, float* out) {
      const int left = sample_before(start);
      kernels_.interpolate(sited + left, static_cast<float>(start - left), count, out);
    };
    interpolate(start_, strip_.even_count(), row.even[c].data());
    interpolate(start_ + 0.5, strip_.odd_count(), row.odd[c].data());
    return;
  }
  for (int x = 0; x < strip_.width; ++x) {  // 4:1:1 and 4:1:0 are rare
    const double at = start_ + static_cast<double>(x) / (1 << grid.shift_x);
    const int left = sample_before(at);
    (x % 2 == 0 ? row.even : row.odd)[c].data()[x / 2] =
        std::lerp(sited[left], sited[left + 1], static_cast<float>(at - left));
  }
}

}  // namespace hdrb
