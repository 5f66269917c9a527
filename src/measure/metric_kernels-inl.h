// The loops of MeterKernels that gather the metrics from each pixel's light.
#if defined(HDRB_METRIC_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_METRIC_KERNELS_INL_H
#undef HDRB_METRIC_KERNELS_INL_H
#else
#define HDRB_METRIC_KERNELS_INL_H
#endif

#include "measure/kernel.h"
#include "measure/light_histogram.h"
#include "measure/viewing_weight.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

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
