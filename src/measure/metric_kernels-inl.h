// The loops of MeterKernels that only the optional metrics need.
#if defined(HDRB_METRIC_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_METRIC_KERNELS_INL_H
#undef HDRB_METRIC_KERNELS_INL_H
#else
#define HDRB_METRIC_KERNELS_INL_H
#endif

#include "measure/kernel.h"
#include "measure/light_histogram.h"
#include "measure/viewing_weight.h"
#include "pixels/pixel_light-inl.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

template <LightModel::Kind ModelKind>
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
      Rgb light = squared(load(roots, i));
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

template <LightModel::Kind ModelKind>
HWY_INLINE Rgb plus_display_rgb(const Rgb& sums, const ChannelMixer<ModelKind>& mixer,
                                const Rgb& roots) {
  const Rgb light = mixer.display_rgb(squared(roots));
  return {sums.red + light.red, sums.green + light.green, sums.blue + light.blue};
}

template <LightModel::Kind ModelKind>
HWY_INLINE void add_display_rgb(const ChannelMixer<ModelKind>& mixer, const Rgb& roots,
                                const ChannelRows& sums, ptrdiff_t i) {
  store(plus_display_rgb(load(sums, i), mixer, roots), sums, i);
}

template <LightModel::Kind ModelKind>
void add_channels(const LightModel& model, const ChannelRows& shared_roots, int count,
                  const ChannelRows& shared_sums) {
  const ChannelMixer<ModelKind> mixer(model);
  const ChannelRows roots = shared_roots;
  const ChannelRows sums = shared_sums;
  for (int i = 0; i < count; i += kLanes) add_display_rgb(mixer, load(roots, i), sums, i);
}

// The sums of neighbours, from two vectors' worth of values.
HWY_INLINE Floats pair_sums(const float* values) {
#if HWY_TARGET == HWY_SCALAR
  return load(values) + load(values + 1);
#else
  const Floats low = load(values);
  const Floats high = load(values + kLanes);
  return hn::ConcatEven(kFloats, high, low) + hn::ConcatOdd(kFloats, high, low);
#endif
}

inline void fold_columns(float* columns, int count, int cell_px, float gain, float* cells) {
  const ptrdiff_t cell_count = count / cell_px;
  ptrdiff_t left = count / 2;  // in split order, a pixel's neighbour is this far on
  for (ptrdiff_t i = 0; i < left; i += kLanes)
    store(load(columns + i) + load(columns + left + i), columns + i);
  for (; left > cell_count; left /= 2) {
    for (ptrdiff_t i = 0; 2 * i < left; i += kLanes) store(pair_sums(columns + 2 * i), columns + i);
  }
  ptrdiff_t i = 0;
  for (; i + kLanes <= cell_count; i += kLanes)
    store(hn::MulAdd(load(columns + i), splat(gain), load(cells + i)), cells + i);
  for (; i < cell_count; ++i) cells[i] += columns[i] * gain;
  for (i = 0; i < count; i += kLanes) store(hn::Zero(kFloats), columns + i);
}

template <LightModel::Kind ModelKind>
int count_outside_gamut(const LightModel& model, const ChannelRows& roots, int count,
                        const Matrix3& to_gamut) {
  const ChannelMixer<ModelKind> mixer(model);
  const Rgb rows[3] = {splat(to_gamut[0]), splat(to_gamut[1]), splat(to_gamut[2])};
  const auto are_outside = [&](const Rgb& light, double from_nits) HWY_ATTR {
    const Floats red = weighted_sum(light, rows[0]);
    const Floats green = weighted_sum(light, rows[1]);
    const Floats blue = weighted_sum(light, rows[2]);
    const Floats largest = hn::Max(hn::Max(red, green), blue);
    const Floats smallest = hn::Min(hn::Min(red, green), blue);
    return hn::And(hn::Ge(largest, splat(from_nits)),
                   hn::Lt(smallest, largest * splat(-kGamutMargin)));
  };
  size_t outside = 0;
  for (int i = 0; i < count; i += kLanes) {
    const Rgb channels = squared(load(roots, i));
    // The OOTF is slow, and changes no colour's saturation.
    if (has_ootf(ModelKind) && hn::AllFalse(kFloats, are_outside(mixer.linear_rgb(channels), 0.0)))
      continue;
    outside += hn::CountTrue(kFloats, are_outside(mixer.display_rgb(channels), kGamutFromNits));
  }
  return static_cast<int>(outside);
}

// A percentile can fall on a pixel far below the black floor, and must be right there too.
template <LightModel::Kind ModelKind>
bool remeasure_darkest(const LightModel& model, const RgbConversion& dense_conversion,
                       const RowSamples& samples, Strip strip, const PixelRows& pixels) {
  const RgbConverter<RgbConversion::Form::general> convert(dense_conversion, samples);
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

inline NitsRange to_bins(const float* nits, int count, int32_t* bins) {
  const Floats darkest = splat(LightHistogram::kLowestNits);
  const Floats brightest = splat(LightHistogram::kHighestNits);
  const Ints first_key = hn::Set(kInts, LightHistogram::kFirstKey);
  Floats lowest = splat(nits[0]);
  Floats highest = lowest;
  for (int i = 0; i < count; i += kLanes) {
    Floats values = load(nits + i);
    if (HWY_UNLIKELY(i + kLanes > count))
      values = hn::IfThenElse(hn::FirstN(kFloats, count - i), values, lowest);
    lowest = smaller(lowest, values);
    highest = larger(highest, values);
    const Ints bits = hn::BitCast(kInts, smaller(larger(values, darkest), brightest));
    hn::StoreU(hn::ShiftRight<LightHistogram::kDroppedBits>(bits) - first_key, kInts, bins + i);
  }
  return {lane_min(lowest), lane_max(highest)};
}

inline int select_above(const float* nits, int count, float threshold, float* out) {
  size_t selected = 0;
  for (int i = 0; i < count; i += kLanes) {
    const Floats values = load(nits + i);
    const auto above = hn::Gt(values, hn::Set(kFloats, threshold));
    if (hn::AllFalse(kFloats, above)) continue;
    store(hn::Compress(values, above), out + selected);
    selected += hn::CountTrue(kFloats, above);
  }
  return static_cast<int>(selected);
}

inline SpatialSums weigh(const float* luminance, int count, const ColumnWeights& columns,
                         double tan_squared_down) {
  const std::array<double, 4>& cubic = viewing_weight_cubic();
  const Floats smallest = splat(smallest_tan_squared());
  const Floats c[4] = {splat(cubic[0]), splat(cubic[1]), splat(cubic[2]), splat(cubic[3])};
  const Floats down = splat(tan_squared_down);
  Floats weighted_sum = hn::Zero(kFloats);
  Floats weight_sum = weighted_sum;
  Floats centre_sum = weighted_sum;
  for (int i = 0; i < count; i += kLanes) {
    const Floats t = larger(load(columns.tan_squared + i) + down, smallest);
    Floats weight = hn::MulAdd(hn::MulAdd(hn::MulAdd(c[3], t, c[2]), t, c[1]), t, c[0]) / t;
    if (HWY_UNLIKELY(i + kLanes > count)) weight = keep_first(count - i, weight);
    const Floats nits = load(luminance + i);
    weighted_sum = hn::MulAdd(weight, nits, weighted_sum);
    weight_sum += weight;
    centre_sum = hn::MulAdd(load(columns.in_centre + i), nits, centre_sum);
  }
  return {lane_sum(centre_sum), lane_sum(weighted_sum), lane_sum(weight_sum)};
}

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
