#include "measure/kernel.h"

#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/kernel.cpp"
#include <hwy/foreach_target.h>

#include "measure/metric_kernels-inl.h"
#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

using Kind = LightModel::Kind;
using Form = RgbConversion::Form;

// The main loops take two vectors at a time, so that one need not wait for the other.
constexpr int kStepPx = 2 * kLanes;

template <Form ConversionForm>
void to_positions(const RgbConversion& conversion, const RowSamples& samples, Strip strip,
                  const ChannelRows& rows) {
  // Local copies cannot alias the stores below, so they stay in registers.
  const RgbConverter<ConversionForm> convert(conversion, samples);
  const auto [red, green, blue] = rows;
  const ptrdiff_t evens = strip.even_count();
  // A part vector of even pixels spills over the first odd ones, so it is done first.
  const ptrdiff_t whole = evens & -kLanes;
  for (const bool is_part : {true, false}) {
    for (ptrdiff_t i = is_part ? whole : 0; i < (is_part ? evens : whole); i += kLanes) {
      const RgbPairs pairs = convert(i);
      store(pairs.even.red, red + i);
      store(pairs.odd.red, red + evens + i);
      if constexpr (ConversionForm == Form::luma_only) continue;
      store(pairs.even.green, green + i);
      store(pairs.odd.green, green + evens + i);
      store(pairs.even.blue, blue + i);
      store(pairs.odd.blue, blue + evens + i);
    }
  }
}

template <class Lookup>
void to_roots(const LightModel& model, float* row, int count, const PrefetchRuns& shared_prefetch) {
  const Lookup lookup(model);
  const PrefetchRuns prefetch = shared_prefetch;
  const int steps = (count + kStepPx - 1) / kStepPx;
  const uintptr_t prefetch_step_bytes = (prefetch.bytes + steps - 1) / steps;
  uintptr_t prefetched_bytes = 0;
  for (float* at = row; at < row + count; at += kStepPx) {
    prefetch.touch(prefetched_bytes);
    prefetched_bytes += prefetch_step_bytes;
    const Floats first = Lookup::root(lookup.level(load(at)));
    const Floats second = Lookup::root(lookup.level(load(at + kLanes)));
    store(first, at);
    store(second, at + kLanes);
  }
  prefetch.touch(prefetched_bytes);  // rows are seldom aligned
  store(hn::Zero(kFloats), row + count);
  store(hn::Zero(kFloats), row + count + kLanes);
}

template <Kind ModelKind>
HWY_INLINE Rgb roots_at(const ChannelRows& roots, ptrdiff_t i) {
  if constexpr (!is_luma(ModelKind)) return load(roots, i);
  const Floats luma = load(roots[0] + i);
  return {luma, luma, luma};
}

// The running sums of one row.
template <Kind ModelKind>
struct LightSums {
  explicit HWY_INLINE LightSums(Floats zero) : light{zero, zero, zero}, max_rgb(zero), peak(zero) {}

  HWY_INLINE void add(const ChannelMixer<ModelKind>& mixer, const Rgb& root, ptrdiff_t i,
                      float* column_sums, const PixelRows& pixels, Floats to_nits) {
    PixelLight pixel{};
    if constexpr (kSumsChannels) {
      light = {hn::MulAdd(root.red, root.red, light.red),
               hn::MulAdd(root.green, root.green, light.green),
               hn::MulAdd(root.blue, root.blue, light.blue)};
      const Floats top = max_of(root);
      max_rgb = hn::MulAdd(top, top, max_rgb);
      peak = larger(peak, top);
      store(hn::MulAdd(top, top, load(column_sums + i)), column_sums + i);
      if (HWY_LIKELY(pixels.luminance == nullptr)) return;
      pixel = {mixer.luminance(squared(root)), top * top};
    } else {
      pixel = mixer.pixel(squared(root));
      light.red += pixel.luminance;
      max_rgb += pixel.max_rgb;
      peak = larger(peak, pixel.max_rgb);
      store(load(column_sums + i) + pixel.max_rgb, column_sums + i);
      if (HWY_LIKELY(pixels.luminance == nullptr)) return;
    }
    store(pixel.luminance * to_nits, pixels.luminance + i);
    store(pixel.max_rgb * to_nits, pixels.max_rgb + i);
  }

  [[nodiscard]] HWY_INLINE Floats luminance(const ChannelMixer<ModelKind>& mixer) const {
    return kSumsChannels ? mixer.luminance(light) : light.red;
  }

  [[nodiscard]] HWY_INLINE Floats peak_light() const { return kSumsChannels ? peak * peak : peak; }

  // Where luminance is linear in the channels, they are summed apart and weighted at the end.
  static constexpr bool kSumsChannels = ModelKind == Kind::channels;

  Rgb light;
  Floats max_rgb;
  Floats peak;  // with kSumsChannels, its root
};

template <Kind ModelKind>
HWY_INLINE void add_to_row(const LightSums<ModelKind>& first, const LightSums<ModelKind>& second,
                           const ChannelMixer<ModelKind>& mixer, double nits_per_unit,
                           RowLight& row) {
  row.luminance_sum += lane_sum(first.luminance(mixer) + second.luminance(mixer)) * nits_per_unit;
  row.max_rgb_sum += lane_sum(first.max_rgb + second.max_rgb) * nits_per_unit;
  const float peak =
      lane_max(larger(first.peak_light(), second.peak_light()) * splat(nits_per_unit));
  row.peak = HWY_MAX(row.peak, peak);
}

template <Kind ModelKind>
RowLight sum_light(const LightModel& model, const ChannelRows& shared_roots, int count,
                   float* column_sums, const PixelRows& shared_pixels) {
  const ChannelMixer<ModelKind> mixer(model);
  const ChannelRows roots = shared_roots;
  const PixelRows pixels = shared_pixels;
  const double nits_per_unit = model.nits_per_unit;
  const Floats to_nits = splat(nits_per_unit);
  RowLight row;
  for (ptrdiff_t i = 0; i < count;) {
    LightSums<ModelKind> first(hn::Zero(kFloats));
    LightSums<ModelKind> second(hn::Zero(kFloats));
    for (const ptrdiff_t end = HWY_MIN(i + kFloatSumPx, count); i < end; i += kStepPx) {
      first.add(mixer, roots_at<ModelKind>(roots, i), i, column_sums, pixels, to_nits);
      second.add(mixer, roots_at<ModelKind>(roots, i + kLanes), i + kLanes, column_sums, pixels,
                 to_nits);
    }
    add_to_row(first, second, mixer, nits_per_unit, row);
  }
  return row;
}

template <Kind ModelKind, class Lookup, bool WritesChannels>
RowLight sum_samples(const LightModel& model, const RgbConversion& conversion,
                     const RowSamples& samples, int count, float* column_sums,
                     const PixelRows& shared_pixels,
                     const std::array<PrefetchRuns, 3>& shared_prefetch) {
  constexpr bool kClampsTop = has_ootf(ModelKind);  // the other curves saturate
  const RgbConverter<Form::ycbcr, kClampsTop> convert(conversion, samples);
  const Lookup lookup(model);
  const ChannelMixer<ModelKind> mixer(model);
  const PixelRows pixels = shared_pixels;
  const auto [luma, cb, cr] = shared_prefetch;
  const Floats to_nits = splat(model.nits_per_unit);
  const ptrdiff_t pair_count = count / 2;
  const int steps = count / kStepPx;
  const uintptr_t luma_step_bytes = (luma.bytes + steps - 1) / steps;
  const uintptr_t chroma_step_bytes = (cb.bytes + steps - 1) / steps;
  LightSums<ModelKind> sums(hn::Zero(kFloats));
  const auto roots_of = [&](const Rgb& positions) HWY_ATTR {
    return Rgb{lookup.level(positions.red), lookup.level(positions.green),
               lookup.level(positions.blue)};
  };
  // Conversion runs one step ahead, so that its long chain of dependent steps is never waited for.
  RgbPairs pairs = convert(0);
  for (ptrdiff_t step = 0;; ++step) {
    luma.touch(step * luma_step_bytes);
    cb.touch(step * chroma_step_bytes);
    cr.touch(step * chroma_step_bytes);
    if (step == steps) break;  // rows are seldom aligned, so the touches go one step further
    const ptrdiff_t i = step * kLanes;
    const RgbPairs next = convert(HWY_MIN(i + kLanes, pair_count - kLanes));
    const Rgb even = roots_of(pairs.even);
    sums.add(mixer, even, i, column_sums, pixels, to_nits);
    const Rgb odd = roots_of(pairs.odd);
    sums.add(mixer, odd, pair_count + i, column_sums, pixels, to_nits);
    if (WritesChannels && pixels.roots[0] != nullptr) {
      store(even, pixels.roots, i);
      store(odd, pixels.roots, pair_count + i);
    }
    if (WritesChannels && pixels.channel_sums[0] != nullptr) {
      const Rgb with_even = plus_display_rgb(load(pixels.channel_sums, i), mixer, even);
      if (pixels.sums_pairs) {
        store(plus_display_rgb(with_even, mixer, odd), pixels.channel_sums, i);
      } else {
        store(with_even, pixels.channel_sums, i);
        add_display_rgb(mixer, odd, pixels.channel_sums, pair_count + i);
      }
    }
    pairs = next;
  }
  RowLight row;
  add_to_row(sums, LightSums<ModelKind>(hn::Zero(kFloats)), mixer, model.nits_per_unit, row);
  return row;
}

template <Kind ModelKind>
void choose_for_kind(MeterKernels& kernels) {
  kernels.sum_light = sum_light<ModelKind>;
  if constexpr (!is_luma(ModelKind)) {
    kernels.add_channels = add_channels<ModelKind>;
    kernels.count_outside_gamut = count_outside_gamut<ModelKind>;
  }
  if constexpr (!has_ootf(ModelKind)) {
    kernels.remeasure_darkest = remeasure_darkest<ModelKind>;
    if constexpr (!is_luma(ModelKind)) kernels.channel_light = channel_light<ModelKind>;
  }
}

}  // namespace

MeterKernels choose_kernels(const LightModel& model, Form form) {
  MeterKernels kernels{};
  kernels.samples = kSampleKernels;
  kernels.to_positions = form == Form::ycbcr       ? to_positions<Form::ycbcr>
                         : form == Form::luma_only ? to_positions<Form::luma_only>
                                                   : to_positions<Form::general>;
  kernels.to_roots = visit_curve(model, []<class Lookup>() { return &to_roots<Lookup>; });
  switch (model.kind) {
    case Kind::luma: choose_for_kind<Kind::luma>(kernels); break;
    case Kind::luma_hlg: choose_for_kind<Kind::luma_hlg>(kernels); break;
    case Kind::channels: choose_for_kind<Kind::channels>(kernels); break;
    case Kind::hlg: choose_for_kind<Kind::hlg>(kernels); break;
    case Kind::ictcp_pq: choose_for_kind<Kind::ictcp_pq>(kernels); break;
    case Kind::ictcp_hlg: choose_for_kind<Kind::ictcp_hlg>(kernels); break;
  }
#if HWY_TARGET == HWY_AVX3
  if (form == Form::ycbcr && model.scale == kSaturatingScale) {
    kernels.sum_samples = sum_samples<Kind::channels, RegisterLookup, false>;
    kernels.sum_samples_with_channels = sum_samples<Kind::channels, RegisterLookup, true>;
  }
  if (form == Form::ycbcr && model.curve == LightModel::Curve::hlg) {
    kernels.sum_samples = sum_samples<Kind::hlg, HlgFormulaLookup, false>;
    kernels.sum_samples_with_channels = sum_samples<Kind::hlg, HlgFormulaLookup, true>;
  }
#endif
  kernels.fold_columns = fold_columns;
  kernels.to_bins = to_bins;
  kernels.select_above = select_above;
  kernels.weigh = weigh;
  return kernels;
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

MeterKernels meter_kernels(InstructionSet set, const LightModel& model, RgbConversion::Form form) {
  return HDRB_FOR_INSTRUCTION_SET(set, choose_kernels)(model, form);
}

}  // namespace hdrb
#endif
