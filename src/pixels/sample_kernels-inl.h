// SampleKernels, compiled once for each target.
#if defined(HDRB_SAMPLE_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_SAMPLE_KERNELS_INL_H
#undef HDRB_SAMPLE_KERNELS_INL_H
#else
#define HDRB_SAMPLE_KERNELS_INL_H
#endif

#include <bit>
#include <cstring>

#include "pixels/picture.h"
#include "pixels/sample_kernels.h"
#include "pixels/v210.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || \
    __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__

HWY_INLINE Words load_words(const uint8_t* from) {
  uint32_t words[kLanes];
  std::memcpy(words, from, sizeof words);
  return hn::LoadU(kWords, words);
}

// The caller's plain loops do it all.
inline int samples_to_floats(const SampleRun& /*run*/, int /*count*/, float* /*out*/) { return 0; }
inline int gather_samples(const SampleRun& /*run*/, int /*count*/, uint16_t* /*out*/) { return 0; }
inline int spread_v210(const uint8_t* /*groups*/, int /*group_count*/, uint8_t* /*luma*/,
                       uint8_t* /*chroma*/) {
  return 0;
}

#else

constexpr hn::ScalableTag<uint8_t> kBytes;
constexpr hn::ScalableTag<uint16_t> kHalfWords;

HWY_INLINE Words load_words(const uint8_t* from) {
  return hn::BitCast(kWords, hn::LoadU(kBytes, from));
}

// One word for each lane, with the sample in its low bits.
template <int StepBytes>
HWY_INLINE Words load_samples(const uint8_t* from) {
  if constexpr (StepBytes == 1) {
    return hn::PromoteTo(kWords, hn::LoadU(hn::Rebind<uint8_t, decltype(kWords)>(), from));
  } else if constexpr (StepBytes == 2) {
    return hn::PromoteTo(kWords, hn::BitCast(hn::Rebind<uint16_t, decltype(kWords)>(),
                                             hn::LoadU(hn::Half<decltype(kBytes)>(), from)));
  } else if constexpr (StepBytes == 4) {
    return load_words(from);
  } else {
    return hn::ConcatEven(kWords, load_words(from + sizeof(Words)), load_words(from));
  }
}

template <int StepBytes>
HWY_INLINE int spaced_samples_to_floats(const SampleRun& run, int count, float* out) {
  const uint8_t* first = run.first;
  const Words mask = hn::Set(kWords, run.mask);
  const Ints zero = hn::Set(kInts, run.zero_level);
  const ptrdiff_t whole = count & -kLanes;
  HWY_UNROLL(2)
  for (ptrdiff_t i = 0; i < whole; i += kLanes) {
    const Words samples = hn::And(load_samples<StepBytes>(first + i * StepBytes), mask);
    store(hn::ConvertTo(kFloats, hn::BitCast(kInts, samples) - zero), out + i);
  }
  return static_cast<int>(whole);
}

inline int samples_to_floats(const SampleRun& run, int count, float* out) {
  switch (run.step_bytes) {
    case 1: return spaced_samples_to_floats<1>(run, count, out);
    case 2: return spaced_samples_to_floats<2>(run, count, out);
    case 4: return spaced_samples_to_floats<4>(run, count, out);
    case 8: return spaced_samples_to_floats<8>(run, count, out);
    default: return 0;
  }
}

inline int gather_samples(const SampleRun& run, int count, uint16_t* out) {
  const uint8_t* first = run.first;
  const auto half_words_at = [&](ptrdiff_t offset) HWY_ATTR {
    return hn::BitCast(kHalfWords, hn::LoadU(kBytes, first + offset));
  };
  // A vector also takes in the gap after its last sample, which the row's last sample may lack.
  const int last_start = count - 2 * kLanes - (run.step_bytes > run.sample_bytes ? 1 : 0);
  ptrdiff_t i = 0;
  if (run.step_bytes == 1) {
    for (; i <= last_start; i += 2 * kLanes) {
      hn::StoreU(hn::PromoteTo(kHalfWords, hn::LoadU(hn::Half<decltype(kBytes)>(), first + i)),
                 kHalfWords, out + i);
    }
  } else if (run.step_bytes == 2) {
    for (; i <= last_start; i += 2 * kLanes) hn::StoreU(half_words_at(2 * i), kHalfWords, out + i);
  } else if (run.step_bytes == 4) {
    for (; i <= last_start; i += 2 * kLanes) {
      hn::StoreU(hn::ConcatEven(kHalfWords, half_words_at(4 * (i + kLanes)), half_words_at(4 * i)),
                 kHalfWords, out + i);
    }
  }
  return static_cast<int>(i);
}

// Each 16 bytes of a vector hold one group. A shuffle fetches the two bytes that hold each sample,
// and a multiply is its own left shift. That fills 12 of the 16 bytes, so the gaps are then closed.
inline int spread_v210(const uint8_t* groups, int group_count, uint8_t* luma, uint8_t* chroma) {
  constexpr int kGroups = sizeof(Words) / kV210GroupBytes;
  alignas(16) static constexpr uint8_t kLumaBytes[16] = {1, 2, 4, 5, 6, 7, 9, 10, 12, 13, 14, 15};
  alignas(16) static constexpr uint8_t kChromaBytes[16] = {0, 1, 2, 3, 5, 6, 8, 9, 10, 11, 13, 14};
  alignas(16) static constexpr uint16_t kLumaGains[8] = {16, 64, 4, 16, 64, 4};
  alignas(16) static constexpr uint16_t kChromaGains[8] = {64, 4, 16, 64, 4, 16};
  const auto luma_bytes = hn::LoadDup128(kBytes, kLumaBytes);
  const auto chroma_bytes = hn::LoadDup128(kBytes, kChromaBytes);
  const auto luma_gains = hn::LoadDup128(kHalfWords, kLumaGains);
  const auto chroma_gains = hn::LoadDup128(kHalfWords, kChromaGains);
  int32_t filled[kLanes] = {};
  for (int i = 0; i < 3 * kGroups; ++i) filled[i] = i + i / 3;
  const auto filled_words = hn::SetTableIndices(kWords, filled);
  const auto write = [&](hn::Vec<decltype(kHalfWords)> samples, uint8_t* to) HWY_ATTR {
    Words words = hn::BitCast(kWords, samples);
    if constexpr (kGroups > 1) words = hn::TableLookupLanes(words, filled_words);
    hn::StoreU(hn::BitCast(kBytes, words), kBytes, to);
  };
  if (group_count < kGroups) return 0;
  for (int next = 0; next < group_count; next += kGroups) {
    const ptrdiff_t group = HWY_MIN(next, group_count - kGroups);  // the last vector overlaps
    const auto bytes = hn::LoadU(kBytes, groups + group * kV210GroupBytes);
    write(hn::BitCast(kHalfWords, hn::TableLookupBytes(bytes, luma_bytes)) * luma_gains,
          luma + group * kV210SpreadBytes);
    write(hn::BitCast(kHalfWords, hn::TableLookupBytes(bytes, chroma_bytes)) * chroma_gains,
          chroma + group * kV210SpreadBytes);
  }
  return group_count;
}

#endif

inline void interpolate_samples(const float* from, float weight, int count, float* out) {
  const Floats weights = splat(weight);
  for (int i = 0; i < count; i += kLanes) {
    const Floats value = load(from + i);
    store(hn::MulAdd(load(from + i + 1) - value, weights, value), out + i);
  }
}

constexpr SampleKernels kSampleKernels{kLanes, samples_to_floats, gather_samples, spread_v210,
                                       interpolate_samples};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
