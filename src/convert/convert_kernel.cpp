#include "convert/convert_kernel.h"

#include <bit>
#include <cstring>
#include <type_traits>

#include "colour/primaries.h"
#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "convert/convert_kernel.cpp"
#include <hwy/foreach_target.h>

#include "convert/signal_lookup-inl.h"
#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

// The loops copy their arguments: a local copy cannot alias the stores, so it stays in registers.

HWY_INLINE RgbPairs load_pairs(const ChannelRows& run, ptrdiff_t i) {
  return {load(run, i), load(run, kOddOffset + i)};
}

HWY_INLINE void store_pairs(const RgbPairs& pairs, const ChannelRows& run, ptrdiff_t i) {
  store(pairs.even, run, i);
  store(pairs.odd, run, kOddOffset + i);
}

HWY_INLINE Rgb times(const Rgb& rgb, Floats factor) {
  return {rgb.red * factor, rgb.green * factor, rgb.blue * factor};
}

HWY_INLINE Rgb times_plus(const Rgb& rgb, Floats factor, Floats offset) {
  return {hn::MulAdd(rgb.red, factor, offset), hn::MulAdd(rgb.green, factor, offset),
          hn::MulAdd(rgb.blue, factor, offset)};
}

// Spreads the prefetching of three planes over a loop.
class RunPrefetcher {
 public:
  HWY_INLINE RunPrefetcher(const std::array<PrefetchRuns, 3>& runs, int pairs) : runs_(runs) {
    const int steps = (pairs + kStepPairs - 1) / kStepPairs;
    luma_step_bytes_ = (runs[0].bytes + steps - 1) / steps;
    chroma_step_bytes_ = (runs[1].bytes + steps - 1) / steps;
  }

  HWY_INLINE void touch(ptrdiff_t pair) const {
    if (pair % kStepPairs != 0) return;
    const uintptr_t step = static_cast<uintptr_t>(pair) / kStepPairs;
    runs_[0].touch(step * luma_step_bytes_);
    runs_[1].touch(step * chroma_step_bytes_);
    runs_[2].touch(step * chroma_step_bytes_);
  }

 private:
  static constexpr int kStepPairs = kMaxLanes;  // a cache line of 16-bit luma

  std::array<PrefetchRuns, 3> runs_;
  uintptr_t luma_step_bytes_;
  uintptr_t chroma_step_bytes_;
};

class SampleMaker {
 public:
  explicit HWY_INLINE SampleMaker(const CodeScale& scale)
      : gain_(splat(scale.gain)),
        offset_(splat(scale.zero_code + 0x1p23F)),
        shift_bits_(scale.shift_bits) {}

  // Stores two 16-bit samples for each lane.
  HWY_INLINE void store_pairs(Floats even, Floats odd, uint8_t* to) const {
    constexpr bool kEvenIsLow = std::endian::native == std::endian::little;
    const Ints words =
        hn::Or(code(kEvenIsLow ? even : odd), hn::ShiftLeft<16>(code(kEvenIsLow ? odd : even)));
    store_bytes(hn::ShiftLeftSame(words, shift_bits_), to);
  }

  HWY_INLINE void store_one(Floats value, uint8_t* to) const {
    const hn::Rebind<uint16_t, decltype(kInts)> samples;
    hn::StoreU(hn::DemoteTo(samples, hn::ShiftLeftSame(code(value), shift_bits_)), samples,
               reinterpret_cast<uint16_t*>(to));
  }

 private:
  static HWY_INLINE void store_bytes(Ints words, uint8_t* to) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
    std::memcpy(to, &words.raw, sizeof(int32_t) * kLanes);
#else
    const hn::ScalableTag<uint8_t> bytes;
    hn::StoreU(hn::BitCast(bytes, words), bytes, to);
#endif
  }

  // The 2^23 in the offset rounds the code, and leaves it in the float's low bits.
  [[nodiscard]] HWY_INLINE Ints code(Floats value) const {
    return hn::And(hn::BitCast(kInts, hn::MulAdd(value, gain_, offset_)), hn::Set(kInts, 0xFFFF));
  }

  Floats gain_;
  Floats offset_;
  int shift_bits_;
};

template <RgbConversion::Form Form>
void run_to_positions(const RgbConversion& conversion, const RowSamples& samples, int first_pair,
                      int pairs, const ChannelRows& shared_run) {
  const RgbConverter<Form> convert(conversion, samples);
  const ChannelRows run = shared_run;
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) store_pairs(convert(first_pair + i), run, i);
}

template <LightModel::Kind Kind, class Lookup, bool MixesChannels>
HWY_FLATTEN void run_to_light(const LightModel& model, const LightChange& change,
                              const ChannelRows& shared_run, int pairs,
                              const std::array<PrefetchRuns, 3>& prefetch) {
  const LightConverter<Kind, Lookup> converter(model);
  const RunPrefetcher prefetcher(prefetch, pairs);
  const ChannelRows run = shared_run;
  const Rgb rows[3] = {splat(change.matrix[0]), splat(change.matrix[1]), splat(change.matrix[2])};
  const Floats black = splat(change.black);
  const auto mixed = [&](const Rgb& light, const Rgb& row) HWY_ATTR {
    const Floats blue = hn::MulAdd(light.blue, row.blue, black);
    return larger(hn::MulAdd(light.red, row.red, hn::MulAdd(light.green, row.green, blue)), black);
  };
  const auto changed = [&](const Rgb& positions) HWY_ATTR {
    const Rgb light = converter.display_rgb(positions);
    if constexpr (!MixesChannels) return times_plus(light, rows[0].red, black);
    return Rgb{mixed(light, rows[0]), mixed(light, rows[1]), mixed(light, rows[2])};
  };
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) {
    prefetcher.touch(i);
    const RgbPairs positions = load_pairs(run, i);
    store_pairs({changed(positions.even), changed(positions.odd)}, run, i);
  }
}

template <Highlights Treatment>
HWY_INLINE Rgb within_peak(const Rgb& light, const RollOff& roll_off) {
  const Floats one = splat(1.0);
  if constexpr (Treatment == Highlights::clipped) {
    return {smaller(light.red, one), smaller(light.green, one), smaller(light.blue, one)};
  } else if constexpr (Treatment == Highlights::limited) {
    return times(light, quotient(one, larger(max_of(light), one)));
  } else {
    if (hn::AllTrue(kFloats, max_of(light) <= splat(roll_off.knee_light))) return light;
    // Black has no finite logarithm, but 0 reads as 2^-127 here.
    const Floats stops = fast_log2(max_of(light));
    const Floats in_source = hn::Min(stops, splat(roll_off.source_peak_stops));
    const Floats above_knee = larger(in_source - splat(roll_off.knee_stops), hn::Zero(kFloats));
    return times(light,
                 fast_exp2(polynomial(roll_off.gain_stops, above_knee) + (in_source - stops)));
  }
}

template <Highlights Treatment>
HWY_FLATTEN void run_to_scene(const LightChange& change, const ChannelRows& shared_run, int pairs) {
  const ChannelRows run = shared_run;
  const RollOff roll_off = change.roll_off;
  const OotfLookup inverse_ootf(change.inverse_ootf);
  const Rgb weights = splat(luminance_weights(Primaries::bt2020));
  const auto scene = [&](const Rgb& any) HWY_ATTR {
    const Rgb light = within_peak<Treatment>(any, roll_off);
    return times_plus(light, inverse_ootf(weighted_sum(light, weights)), splat(kLowestLevel));
  };
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) {
    const RgbPairs light = load_pairs(run, i);
    store_pairs({scene(light.even), scene(light.odd)}, run, i);
  }
}

template <Transfer Target>
HWY_FLATTEN void run_to_signal(const SignalCurve& curve, const CodeScale& scale,
                               const ChannelRows& shared_run, int pairs, uint8_t* luma,
                               const std::array<PrefetchRuns, 3>& prefetch) {
  const SignalLookup<Target> lookup(curve);
  const SampleMaker maker(scale);
  const RunPrefetcher prefetcher(prefetch, pairs);
  const ChannelRows run = shared_run;
  const Rgb weights = splat(luminance_weights(Primaries::bt2020));
  const auto luma_at = [&](ptrdiff_t i) HWY_ATTR {
    const Rgb light = load(run, i);
    const Rgb signal{lookup(light.red), lookup(light.green), lookup(light.blue)};
    const Floats y = weighted_sum(signal, weights);
    store(signal.red - y, run[0] + i);
    store(signal.blue - y, run[2] + i);
    return y;
  };
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) {
    prefetcher.touch(i);
    const Floats even = luma_at(i);
    maker.store_pairs(even, luma_at(kOddOffset + i), luma + 4 * i);
  }
}

void channel_to_samples(const CodeScale& scale, const float* channel, int pairs, uint8_t* samples) {
  const SampleMaker maker(scale);
  for (ptrdiff_t i = 0; i < pairs; i += kLanes)
    maker.store_pairs(load(channel + i), load(channel + kOddOffset + i), samples + 4 * i);
}

HWY_INLINE Floats filtered(const FilterWeights& weights, const std::array<const float*, 4>& taps,
                           ptrdiff_t i) {
  Floats sum = load(taps[0] + i) * splat(weights[0]);
  sum = hn::MulAdd(load(taps[1] + i), splat(weights[1]), sum);
  sum = hn::MulAdd(load(taps[2] + i), splat(weights[2]), sum);
  return hn::MulAdd(load(taps[3] + i), splat(weights[3]), sum);
}

void filter_across(const FilterWeights& shared_weights, const float* channel, int pairs,
                   float* out) {
  const FilterWeights weights = shared_weights;
  const float* odd = channel + kOddOffset;
  const std::array<const float*, 4> taps{odd - 1, channel, odd, channel + 1};
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) store(filtered(weights, taps, i), out + i);
}

void filter_down(const FilterWeights& shared_weights,
                 const std::array<const float*, 4>& shared_rows, const CodeScale& scale, int count,
                 uint8_t* samples) {
  const FilterWeights weights = shared_weights;
  const std::array<const float*, 4> rows = shared_rows;
  const SampleMaker maker(scale);
  for (ptrdiff_t i = 0; i < count; i += kLanes)
    maker.store_one(filtered(weights, rows, i), samples + 2 * i);
}

auto scene_kernel(Highlights highlights) {
  return highlights == Highlights::clipped   ? run_to_scene<Highlights::clipped>
         : highlights == Highlights::limited ? run_to_scene<Highlights::limited>
                                             : run_to_scene<Highlights::rolled_off>;
}

}  // namespace

ConvertKernels choose_convert_kernels(const LightModel& model, RgbConversion::Form form,
                                      const LightChange& change, Transfer target) {
  using Form = RgbConversion::Form;
  const bool to_pq = target == Transfer::pq;
  const auto light_kernel = [&]<LightModel::Kind Kind, class Lookup>() {
    // The version that mixes also clamps, which the dense curve's rounding needs. Neither it nor
    // ICtCp is common enough to be worth a second version.
    constexpr bool kIsRare = is_ictcp(Kind) || std::is_same_v<Lookup, DenseLookup>;
    return change.mixes_channels ? &run_to_light<Kind, Lookup, true>
                                 : &run_to_light<Kind, Lookup, kIsRare>;
  };
  return {.samples = kSampleKernels,
          .to_positions =
              form == Form::ycbcr ? run_to_positions<Form::ycbcr> : run_to_positions<Form::general>,
          .to_light = visit_light_model(model, light_kernel),
          .to_scene = to_pq ? nullptr : scene_kernel(change.highlights),
          .to_signal = to_pq ? run_to_signal<Transfer::pq> : run_to_signal<Transfer::hlg>,
          .to_samples = channel_to_samples,
          .filter_across = filter_across,
          .filter_down = filter_down};
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

ConvertKernels convert_kernels(InstructionSet set, const LightModel& model,
                               RgbConversion::Form form, const LightChange& change,
                               Transfer target) {
  return HDRB_FOR_INSTRUCTION_SET(set, choose_convert_kernels)(model, form, change, target);
}

}  // namespace hdrb
#endif
