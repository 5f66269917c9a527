// From stored samples to floats.
#if defined(HDRB_SAMPLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_SAMPLES_INL_H
#undef HDRB_SAMPLES_INL_H
#else
#define HDRB_SAMPLES_INL_H
#endif

#include <bit>
#include <cstring>

#include "pixels/picture.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

// Equally spaced samples. They keep their unused low bits as zeros: the matrix undoes that scale.
struct SampleRun {
  const uint8_t* first;
  int step_bytes;
  int sample_bytes;
  uint32_t mask;  // clears neighbouring samples, and junk in unused bits
  int zero_level;
};

inline uint16_t sample_at(const uint8_t* sample, int sample_bytes) {
  uint16_t word = *sample;
  if (sample_bytes == 2) std::memcpy(&word, sample, sizeof word);
  return word;
}

// One word for each lane, with the sample in its low bits.
template <int StepBytes>
HWY_INLINE Words load_words(const uint8_t* from) {
#if HWY_TARGET == HWY_SCALAR
  uint32_t word = 0;
  std::memcpy(&word, from, std::min<size_t>(StepBytes, sizeof word));
  return hn::Set(kWords, word);
#else
  constexpr hn::ScalableTag<uint8_t> kBytes;
  if constexpr (StepBytes == 1) {
    return hn::PromoteTo(kWords, hn::LoadU(hn::Rebind<uint8_t, decltype(kWords)>(), from));
  } else if constexpr (StepBytes == 2) {
    constexpr hn::Rebind<uint16_t, decltype(kWords)> kHalves;
    return hn::PromoteTo(kWords,
                         hn::BitCast(kHalves, hn::LoadU(hn::Half<decltype(kBytes)>(), from)));
  } else if constexpr (StepBytes == 4) {
    return hn::BitCast(kWords, hn::LoadU(kBytes, from));
  } else {
    return hn::ConcatEven(kWords, load_words<4>(from + sizeof(Words)), load_words<4>(from));
  }
#endif
}

// As much of convert_samples() as whole vectors can do. Returns how many samples that is.
template <int StepBytes, bool WithMidpoints>
HWY_INLINE int convert_spaced(const SampleRun& run, int count, const uint8_t* row_end, float* out,
                              float* midpoints) {
  // The row may end where the memory does.
  const uint8_t* first = run.first;
  count =
      std::min(count, static_cast<int>((row_end - first) / StepBytes) - (WithMidpoints ? 1 : 0));
  if (count < kLanes) return 0;

  // A sample in the mantissa of 2^23 is 2^23 + sample, so one subtraction converts and centres it.
  const Words mask = hn::Set(kWords, run.mask);
  const Words two_to_23 = hn::Set(kWords, 0x4B000000U);
  const Floats zero = splat(8388608.0 + run.zero_level);
  const auto raised_at = [&](ptrdiff_t i) HWY_ATTR {
    return hn::BitCast(kFloats,
                       hn::OrAnd(two_to_23, load_words<StepBytes>(first + i * StepBytes), mask));
  };
  for (int next = 0; next < count; next += kLanes) {
    const int i = std::min(next, count - kLanes);  // the last vector overlaps the one before
    const Floats raised = raised_at(i);
    const Floats value = raised - zero;
    store(value, out + i);
    if constexpr (WithMidpoints)
      store(hn::MulAdd(raised_at(i + 1) - raised, splat(0.5), value), midpoints + i);
  }
  return count;
}

// Writes sample − zero_level for `count` samples, and reads nothing from `row_end` on. `midpoints`
// gets the value halfway to the next sample; the row's last sample repeats.
template <bool WithMidpoints>
void convert_samples(const SampleRun& run, int count, const uint8_t* row_end, float* out,
                     float* midpoints) {
  int i = 0;
  switch (std::endian::native == std::endian::little ? run.step_bytes : 0) {
    case 1: i = convert_spaced<1, WithMidpoints>(run, count, row_end, out, midpoints); break;
    case 2: i = convert_spaced<2, WithMidpoints>(run, count, row_end, out, midpoints); break;
    case 4: i = convert_spaced<4, WithMidpoints>(run, count, row_end, out, midpoints); break;
    case 8: i = convert_spaced<8, WithMidpoints>(run, count, row_end, out, midpoints); break;
    default: break;
  }
  const auto value_at = [&](const uint8_t* sample) {
    return static_cast<float>(static_cast<int>(sample_at(sample, run.sample_bytes) & run.mask) -
                              run.zero_level);
  };
  for (; i < count; ++i) {
    const uint8_t* sample = run.first + ptrdiff_t{i} * run.step_bytes;
    out[i] = value_at(sample);
    if constexpr (WithMidpoints) {
      const bool is_last = row_end - sample <= run.step_bytes;
      midpoints[i] = is_last ? out[i] : (out[i] + value_at(sample + run.step_bytes)) / 2;
    }
  }
}

// Copies `count` equally spaced samples of one or two bytes into 16-bit ones. Reads nothing past
// the last.
inline void gather_samples(const uint8_t* first, int step_bytes, int sample_bytes, int count,
                           uint16_t* out) {
  int i = 0;
#if HWY_TARGET != HWY_SCALAR
  constexpr hn::ScalableTag<uint16_t> kHalves;
  constexpr hn::ScalableTag<uint8_t> kBytes;
  const auto halves_at = [&](ptrdiff_t offset) HWY_ATTR {
    return hn::BitCast(kHalves, hn::LoadU(kBytes, first + offset));
  };
  // A vector also takes in the gap after its last sample, which the row's last sample may lack.
  const int last_start = count - 2 * kLanes - (step_bytes > sample_bytes ? 1 : 0);
  if (step_bytes == 1) {
    for (; i <= last_start; i += 2 * kLanes) {
      hn::StoreU(hn::PromoteTo(kHalves, hn::LoadU(hn::Half<decltype(kBytes)>(), first + i)),
                 kHalves, out + i);
    }
  } else if (step_bytes == 2 && std::endian::native == std::endian::little) {
    for (; i <= last_start; i += 2 * kLanes)
      hn::StoreU(halves_at(ptrdiff_t{2} * i), kHalves, out + i);
  } else if (step_bytes == 4 && std::endian::native == std::endian::little) {
    for (; i <= last_start; i += 2 * kLanes) {
      hn::StoreU(hn::ConcatEven(kHalves, halves_at(ptrdiff_t{4} * (i + kLanes)),
                                halves_at(ptrdiff_t{4} * i)),
                 kHalves, out + i);
    }
  }
#endif
  for (; i < count; ++i) out[i] = sample_at(first + ptrdiff_t{i} * step_bytes, sample_bytes);
}

// Spreads v210 groups into 16-bit samples with their bits at the top; the low bits hold junk.
// Each output gets four bytes of slack.
inline void spread_v210(const uint8_t* groups, int group_count, uint8_t* luma, uint8_t* chroma) {
  constexpr ptrdiff_t kSpreadBytes = ptrdiff_t{2} * kV210GroupPx;
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  for (ptrdiff_t group = 0; group < group_count; ++group) {
    for (ptrdiff_t i = 0; i < kSpreadBytes; ++i) {  // Cb Y Cr Y …, three to a little-endian word
      const uint8_t* pair = groups + group * kV210GroupBytes + i / 3 * 4 + i % 3;
      const auto sample = static_cast<uint16_t>((pair[0] | pair[1] << 8) << (6 - i % 3 * 2));
      std::memcpy((i % 2 == 1 ? luma : chroma) + group * kSpreadBytes + i / 2 * 2, &sample, 2);
    }
  }
#else
  // A shuffle fetches the two bytes that hold each sample, and a multiply is its own left shift.
  constexpr hn::Full128<uint8_t> kBytes;
  constexpr hn::Full128<uint16_t> kHalves;
  static constexpr uint8_t kLumaBytes[16] = {1, 2, 4, 5, 6, 7, 9, 10, 12, 13, 14, 15};
  static constexpr uint8_t kChromaBytes[16] = {0, 1, 2, 3, 5, 6, 8, 9, 10, 11, 13, 14};
  static constexpr uint16_t kLumaGains[8] = {16, 64, 4, 16, 64, 4};
  static constexpr uint16_t kChromaGains[8] = {64, 4, 16, 64, 4, 16};
  const auto luma_bytes = hn::LoadU(kBytes, kLumaBytes);
  const auto chroma_bytes = hn::LoadU(kBytes, kChromaBytes);
  const auto luma_gains = hn::LoadU(kHalves, kLumaGains);
  const auto chroma_gains = hn::LoadU(kHalves, kChromaGains);
  for (ptrdiff_t group = 0; group < group_count; ++group) {
    const auto bytes = hn::LoadU(kBytes, groups + group * kV210GroupBytes);
    const auto y = hn::BitCast(kHalves, hn::TableLookupBytes(bytes, luma_bytes)) * luma_gains;
    const auto c = hn::BitCast(kHalves, hn::TableLookupBytes(bytes, chroma_bytes)) * chroma_gains;
    hn::StoreU(hn::BitCast(kBytes, y), kBytes, luma + group * kSpreadBytes);
    hn::StoreU(hn::BitCast(kBytes, c), kBytes, chroma + group * kSpreadBytes);
  }
#endif
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
