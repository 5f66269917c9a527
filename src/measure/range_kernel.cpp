#include "measure/range_kernel.h"

#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/range_kernel.cpp"
#include <hwy/foreach_target.h>

#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats largest_size(const Rgb& rgb) {
  return max_of({hn::Abs(rgb.red), hn::Abs(rgb.green), hn::Abs(rgb.blue)});
}

template <RgbConversion::Form ConversionForm>
bool to_signal(const RgbConversion& conversion, const RowSamples& samples, int width_px,
               const SignalRow& shared_row) {
  const RgbConverter<ConversionForm, false, false> convert(conversion, samples);
  const SignalRow row = shared_row;
  Floats largest = hn::Zero(kFloats);
  for (ptrdiff_t i = 0; 2 * i < width_px; i += kLanes) {
    const RgbPairs pairs = convert(i);
    store(pairs.even, row.even, i);
    store(pairs.odd, row.odd, i);
    largest = larger(largest, larger(largest_size(pairs.even), largest_size(pairs.odd)));
  }
  return lane_max(largest) > 1.0F;
}

// By 1, 2, 1.
HWY_INLINE void filter_down(const float* above, const float* middle, const float* below, int count,
                            float* out) {
  for (int i = 0; i < count; i += kLanes)
    store(hn::MulAdd(load(middle + i), splat(2.0), load(above + i) + load(below + i)), out + i);
}

// The filter across reaches three pixels beyond each end.
HWY_INLINE void repeat_edges(float* even, float* odd, int width_px) {
  const auto pixel = [&](int x) -> float& { return ((x & 1) == 0 ? even : odd)[x >> 1]; };
  for (int beyond = 1; beyond <= 3; ++beyond) {
    pixel(-beyond) = pixel(0);
    pixel(width_px - 1 + beyond) = pixel(width_px - 1);
  }
}

HWY_INLINE int count_first(int count, Floats sizes) {
  constexpr double kFilterGain = 4 * 16;
  if (HWY_UNLIKELY(count < kLanes)) sizes = keep_first(count, sizes);
  return static_cast<int>(hn::CountTrue(kFloats, hn::Gt(sizes, splat(kFilterGain))));
}

// Y′ needs no test of its own. It is a weighted mean of R′, G′ and B′, so it cannot be outside the
// range unless one of them is.
int count_outside(const std::array<SignalRow, 3>& rows, const SignalRow& shared_scratch,
                  int width_px, int left_px, int right_px) {
  const SignalRow scratch = shared_scratch;
  const int pair_count = (width_px + 1) / 2;
  for (int c = 0; c < 3; ++c) {
    filter_down(rows[0].even[c], rows[1].even[c], rows[2].even[c], pair_count, scratch.even[c]);
    filter_down(rows[0].odd[c], rows[1].odd[c], rows[2].odd[c], pair_count, scratch.odd[c]);
    repeat_edges(scratch.even[c], scratch.odd[c], width_px);
  }
  int count = 0;
  for (int i = left_px / 2; 2 * i < right_px; i += kLanes) {
    Floats even_size = hn::Zero(kFloats);
    Floats odd_size = even_size;
    for (int c = 0; c < 3; ++c) {
      // 1, 2, 3, 4, 3, 2, 1 is 1, 2, 1 and then 1, 0, 2, 0, 1, which keeps to one kind of pixel.
      const float* even = scratch.even[c] + i;
      const float* odd = scratch.odd[c] + i;
      const auto smooth = [](const float* at) HWY_ATTR {
        return hn::MulAdd(load(at), splat(2.0), load(at - 1) + load(at + 1));
      };
      const Floats here_even = smooth(even);
      const Floats here_odd = smooth(odd);
      even_size =
          larger(even_size, hn::Abs(hn::MulAdd(here_even, splat(2.0), smooth(odd - 1) + here_odd)));
      odd_size =
          larger(odd_size, hn::Abs(hn::MulAdd(here_odd, splat(2.0), here_even + smooth(even + 1))));
    }
    count += count_first((right_px + 1) / 2 - i, even_size);
    count += count_first(right_px / 2 - i, odd_size);
  }
  return count;
}

uint32_t luma_bits(const RowSamples& samples, int width_px) {
  Words pairs = hn::Zero(kWords);
  ptrdiff_t x = 0;
  for (; x + ptrdiff_t{2} * kLanes <= width_px; x += ptrdiff_t{2} * kLanes)
    pairs = hn::Or(pairs, load_words(samples.luma + 2 * x));
  uint32_t lanes[kLanes];
  hn::StoreU(pairs, kWords, lanes);
  uint32_t bits = 0;
  for (const uint32_t pair : lanes) bits |= pair;
  for (; x < width_px; ++x) bits |= sample_at(samples.luma + 2 * x, 2);
  return (bits | bits >> 16) & samples.luma_mask;
}

}  // namespace

RangeKernels choose_range_kernels(RgbConversion::Form form) {
  using enum RgbConversion::Form;
  return {form == ycbcr ? to_signal<ycbcr> : to_signal<general>, count_outside, luma_bits};
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

RangeKernels range_kernels(InstructionSet set, RgbConversion::Form form) {
  return HDRB_FOR_INSTRUCTION_SET(set, choose_range_kernels)(form);
}

}  // namespace hdrb
#endif
