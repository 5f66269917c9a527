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

// A float lane adds up this many values before its sum moves to a double. A larger sum would lose
// dark pixels.
constexpr int kFloatSumPx = 256 * kLanes;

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
  constexpr int kStepPx = 2 * kLanes;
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
}

HWY_INLINE Floats light_at(const float* roots) {
  const Floats root = load(roots);
  return root * root;
}

template <Kind ModelKind>
HWY_INLINE Rgb light_at(const ChannelRows& roots, ptrdiff_t i) {
  const Floats first = light_at(roots[0] + i);
  if constexpr (is_luma(ModelKind)) return {first, first, first};
  return {first, light_at(roots[1] + i), light_at(roots[2] + i)};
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
  Floats peak = hn::Zero(kFloats);
  for (ptrdiff_t i = 0; i < count;) {
    Floats luminance_sum = hn::Zero(kFloats);
    Floats max_rgb_sum = hn::Zero(kFloats);
    for (const ptrdiff_t end = HWY_MIN(i + kFloatSumPx, count); i < end; i += kLanes) {
      const PixelLight pixel = mixer.pixel(light_at<ModelKind>(roots, i));
      luminance_sum += pixel.luminance;
      max_rgb_sum += pixel.max_rgb;
      peak = larger(peak, pixel.max_rgb);
      store(load(column_sums + i) + pixel.max_rgb, column_sums + i);
      if (HWY_LIKELY(pixels.luminance == nullptr)) continue;
      store(pixel.luminance * to_nits, pixels.luminance + i);
      store(pixel.max_rgb * to_nits, pixels.max_rgb + i);
    }
    row.luminance_sum += lane_sum(luminance_sum) * nits_per_unit;
    row.max_rgb_sum += lane_sum(max_rgb_sum) * nits_per_unit;
  }
  row.peak = lane_max(peak * to_nits);
  return row;
}

template <Kind ModelKind>
ChannelLight channel_light(const LightModel& model, const ChannelRows& shared_roots, int count,
                           float* max_rgb) {
  const ChannelMixer<ModelKind> mixer(model);
  const ChannelRows roots = shared_roots;
  const Floats to_nits = splat(model.nits_per_unit);
  Rgb peaks = splat(Vector3{});
  double total = 0.0;
  for (int i = 0; i < count;) {
    Floats sum = hn::Zero(kFloats);
    for (const int end = HWY_MIN(i + kFloatSumPx, count); i < end; i += kLanes) {
      Rgb light = light_at<ModelKind>(roots, i);
      if (HWY_UNLIKELY(i + kLanes > count)) {
        light = {keep_first(count - i, light.red), keep_first(count - i, light.green),
                 keep_first(count - i, light.blue)};
      }
      const Rgb rgb = mixer.linear_rgb(light);
      peaks = {larger(peaks.red, rgb.red), larger(peaks.green, rgb.green),
               larger(peaks.blue, rgb.blue)};
      const Floats nits = max_of(rgb) * to_nits;
      sum += nits;
      store(nits, max_rgb + i);
    }
    total += lane_sum(sum);
  }
  return {{lane_max(peaks.red * to_nits), lane_max(peaks.green * to_nits),
           lane_max(peaks.blue * to_nits)},
          total};
}

// A percentile can fall on a pixel far below the black floor, and must be right there too.
template <Kind ModelKind>
bool remeasure_darkest(const LightModel& model, const RgbConversion& dense_conversion,
                       const RowSamples& samples, Strip strip, const PixelRows& pixels) {
  const RgbConverter<Form::general> convert(dense_conversion, samples);
  const LightConverter<ModelKind, DenseLookup> dense_light(model);
  const Floats limit = splat(model.inexact_below_nits);
  bool found = false;
  for (const bool odd : {false, true}) {
    const int count = odd ? strip.odd_count() : strip.even_count();
    float* luminance = pixels.luminance + (odd ? strip.even_count() : 0);
    float* max_rgb = pixels.max_rgb + (odd ? strip.even_count() : 0);
    for (int i = 0; i < count; i += kLanes) {
      const Floats nits = load(luminance + i);
      auto inexact = hn::And(hn::Lt(nits, limit), hn::Gt(nits, hn::Zero(kFloats)));
      if (hn::AllFalse(kFloats, inexact)) continue;
      found = true;
      inexact = hn::And(inexact, hn::FirstN(kFloats, HWY_MIN(count - i, kLanes)));
      const RgbPairs pairs = convert(i);
      const PixelLight pixel = dense_light(odd ? pairs.odd : pairs.even);
      store(hn::IfThenElse(inexact, pixel.luminance, nits), luminance + i);
      store(hn::IfThenElse(inexact, pixel.max_rgb, load(max_rgb + i)), max_rgb + i);
    }
  }
  return found;
}

}  // namespace

MeterKernels choose_kernels(const LightModel& model, Form form) {
  MeterKernels kernels{};
  kernels.samples = kSampleKernels;
  kernels.to_positions = form == Form::ycbcr       ? to_positions<Form::ycbcr>
                         : form == Form::luma_only ? to_positions<Form::luma_only>
                                                   : to_positions<Form::general>;
  visit_light_model(model, [&]<Kind ModelKind, class Lookup>() {
    kernels.to_roots = to_roots<Lookup>;
    kernels.sum_light = sum_light<ModelKind>;
    if constexpr (!has_ootf(ModelKind)) {
      if (model.inexact_below_nits > 0.0) kernels.remeasure_darkest = remeasure_darkest<ModelKind>;
      if constexpr (!is_luma(ModelKind)) kernels.channel_light = channel_light<ModelKind>;
    }
  });
  kernels.to_bins = to_bins;
  kernels.count_bins = count_bins;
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
