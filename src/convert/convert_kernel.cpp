#include "convert/convert_kernel.h"

#include <bit>
#include <cmath>
#include <cstring>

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

// Spreads the prefetching of three planes over a loop.
class RunPrefetcher {
 public:
  HWY_INLINE RunPrefetcher(const std::array<PrefetchRuns, 3>& runs, int pairs) : runs_(runs) {
    const int steps = (pairs + kLanes - 1) / kLanes;
    luma_step_bytes_ = (runs[0].bytes + steps - 1) / steps;
    chroma_step_bytes_ = (runs[1].bytes + steps - 1) / steps;
  }

  HWY_INLINE void touch(ptrdiff_t pair) const {
    const uintptr_t step = static_cast<uintptr_t>(pair) / kLanes;
    runs_[0].touch(step * luma_step_bytes_);
    runs_[1].touch(step * chroma_step_bytes_);
    runs_[2].touch(step * chroma_step_bytes_);
  }

 private:
  std::array<PrefetchRuns, 3> runs_;
  uintptr_t luma_step_bytes_;
  uintptr_t chroma_step_bytes_;
};

class SampleMaker {
 public:
  explicit HWY_INLINE SampleMaker(const CodeScale& scale)
      : gain_(splat(scale.gain)),
        offset_(splat(scale.zero_code + 0.5F)),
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

  // A signal within its range has a positive code, so truncating rounds it.
  [[nodiscard]] HWY_INLINE Ints code(Floats value) const {
    return hn::ConvertTo(kInts, hn::MulAdd(value, gain_, offset_));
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
void run_to_light(const LightModel& model, const LightChange& change, const ChannelRows& shared_run,
                  int pairs, const std::array<PrefetchRuns, 3>& prefetch) {
  const LightConverter<Kind, Lookup> converter(model);
  const RunPrefetcher prefetcher(prefetch, pairs);
  const ChannelRows run = shared_run;
  const Rgb rows[3] = {splat(change.matrix[0]), splat(change.matrix[1]), splat(change.matrix[2])};
  const auto changed = [&](const Rgb& positions) HWY_ATTR {
    const Rgb light = converter.display_rgb(positions);
    if constexpr (!MixesChannels) return times(light, rows[0].red);
    return Rgb{weighted_sum(light, rows[0]), weighted_sum(light, rows[1]),
               weighted_sum(light, rows[2])};
  };
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) {
    prefetcher.touch(i);
    const RgbPairs positions = load_pairs(run, i);
    store_pairs({changed(positions.even), changed(positions.odd)}, run, i);
  }
}

// With F the display light over the peak, and Y its luminance, the scene is F · Y^exponent.
template <Highlights Treatment>
void run_to_scene(const LightChange& change, const ChannelRows& shared_run, int pairs) {
  const ChannelRows run = shared_run;
  const RollOff roll_off = change.roll_off;
  const Rgb weights = splat(luminance_weights(Primaries::bt2020));
  const Floats exponent = splat(change.inverse_ootf_exponent);
  const Floats level_stops = splat(std::log2(kHlgPeakLevel));
  const Floats zero = hn::Zero(kFloats);
  const Floats one = splat(1.0);
  const Floats knee = splat(roll_off.knee_stops);
  const Floats source_peak = splat(roll_off.source_peak_stops);
  const auto scene = [&](const Rgb& any) HWY_ATTR {
    Rgb light{larger(any.red, zero), larger(any.green, zero), larger(any.blue, zero)};
    Floats stops = level_stops;
    if constexpr (Treatment == Highlights::clipped) {
      light = {smaller(light.red, one), smaller(light.green, one), smaller(light.blue, one)};
    } else if constexpr (Treatment == Highlights::limited) {
      light = times(light, quotient(one, larger(max_of(light), one)));
    } else {
      const Floats top = fast_log2(max_of(light));
      const Floats within = hn::Min(top, source_peak);
      const Floats gain =
          polynomial(roll_off.gain_stops, larger(within - knee, zero)) + (within - top);
      stops = hn::MulAdd(gain, exponent + one, stops);  // it scales both F and Y
    }
    // Black has no finite logarithm, but 0 reads as 2^-127 here.
    return times(light,
                 fast_exp2(hn::MulAdd(fast_log2(weighted_sum(light, weights)), exponent, stops)));
  };
  for (ptrdiff_t i = 0; i < pairs; i += kLanes) {
    const RgbPairs light = load_pairs(run, i);
    store_pairs({scene(light.even), scene(light.odd)}, run, i);
  }
}

template <Transfer Target>
void run_to_signal(const SignalCurve& curve, const CodeScale& scale, const ChannelRows& shared_run,
                   int pairs, uint8_t* luma, const std::array<PrefetchRuns, 3>& prefetch) {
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
    // ICtCp is too rare to be worth a second version.
    return change.mixes_channels ? &run_to_light<Kind, Lookup, true>
                                 : &run_to_light<Kind, Lookup, is_ictcp(Kind)>;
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
