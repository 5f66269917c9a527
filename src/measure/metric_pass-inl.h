// Gathers what the metrics need from a row whose light the kernel has just found.
#if defined(HDRB_METRIC_PASS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HDRB_METRIC_PASS_INL_H
#undef HDRB_METRIC_PASS_INL_H
#else
#define HDRB_METRIC_PASS_INL_H
#endif

#include "measure/kernel.h"
#include "measure/metrics.h"
#include "pixels/strip.h"
#include "pixels/vector_ops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {

class MetricPass {
 public:
  void begin(const Picture& picture, const MetricOptions& options, Strip strip) {
    options_ = &options;
    region_ = picture.region;
    width_ = strip.width;
    bins_.resize(width_ + kLanes);
    bright_.reserve(width_);
    if (!options.spatial) return;

    tan_squared_across_.reserve(width_);
    in_centre_.reserve(width_);
    distance_rows_ = kViewingDistancePictureHeights * region_.height;
    const double tan_per_px = picture.pixel_aspect / distance_rows_;
    const int outer_px = outer_quarter_px(region_.width);
    widest_tan_squared_ = 0.0;
    for (int i = 0; i < width_; ++i) {
      const int x = strip.x - region_.x + strip.offset_px(i);
      const double tan = (x + 0.5 - region_.width / 2.0) * tan_per_px;
      tan_squared_across_.data()[i] = static_cast<float>(tan * tan);
      widest_tan_squared_ = std::max(widest_tan_squared_, tan * tan);
      in_centre_.data()[i] = x >= outer_px && x < region_.width - outer_px ? 1.0F : 0.0F;
    }
  }

  // Both rows are in split order, and hold zeros from the strip's width to a whole vector.
  void add_row(int y, const float* luminance, const float* max_rgb, RowSums& sums,
               WorkerTotals& totals) {
    if (options_->scaled || options_->distribution) count(luminance, totals.histogram);
    if (options_->distribution) keep_brightest(max_rgb, totals.brightest);
    if (options_->spatial) weigh(y - region_.y, luminance, sums);
  }

 private:
  void count(const float* luminance, LuminanceHistogram& histogram) {
    using Histogram = LuminanceHistogram;
    const int width = width_;
    int32_t* bins = bins_.data();
    Floats lowest = splat(luminance[0]);
    Floats highest = lowest;
    for (int i = 0; i < width; i += kLanes) {
      const Floats nits = load(luminance + i);
      const bool whole = i + kLanes <= width;
      lowest = hn::Min(lowest,
                       whole ? nits : hn::IfThenElse(hn::FirstN(kFloats, width - i), nits, lowest));
      highest = hn::Max(highest, nits);
      const Floats limited =
          hn::Clamp(nits, splat(Histogram::kLowestNits), splat(Histogram::kHighestNits));
      hn::StoreU(hn::ShiftRight<Histogram::kDroppedBits>(hn::BitCast(kInts, limited)) -
                     hn::Set(kInts, Histogram::kFirstKey),
                 kInts, bins + i);
    }
    histogram.widen(lane_min(lowest), lane_max(highest));

    uint32_t* counts = histogram.counts();
    int i = 0;
    for (; i + kLanes <= width; i += kLanes) {
      // Increments of one bin wait for each other, so a flat area is counted in one go.
      if (hn::AllTrue(kInts, hn::LoadU(kInts, bins + i) == hn::Set(kInts, bins[i]))) {
        counts[bins[i]] += kLanes;
      } else {
        HWY_UNROLL(16)
        for (int lane = 0; lane < kLanes; ++lane) ++counts[bins[i + lane]];
      }
    }
    for (; i < width; ++i) ++counts[bins[i]];
  }

  void keep_brightest(const float* max_rgb, BrightestPixels& brightest) {
    const Floats threshold = splat(brightest.threshold());
    size_t kept = 0;
    for (int i = 0; i < width_; i += kLanes) {
      const Floats nits = load(max_rgb + i);
      const auto brighter = nits > threshold;
      if (hn::AllFalse(kFloats, brighter)) continue;
      store(hn::Compress(nits, brighter), bright_.data() + kept);
      kept += hn::CountTrue(kFloats, brighter);
    }
    if (kept > 0) brightest.add(bright_.data(), kept);
  }

  void weigh(int row, const float* luminance, RowSums& sums) const {
    const double tan_down = (row + 0.5 - region_.height / 2.0) / distance_rows_;
    const float* across = tan_squared_across_.data();
    const float* in_centre = in_centre_.data();
    const std::array<double, 4>& cubic = viewing_weight_cubic();
    const Floats c[4] = {splat(cubic[0]), splat(cubic[1]), splat(cubic[2]), splat(cubic[3])};
    const Floats down = splat(tan_down * tan_down);
    const Floats smallest = splat(smallest_tan_squared_);
    // Only a picture six times as wide as it is high passes 45°, where the cubic ends.
    const bool beyond_cubic = widest_tan_squared_ + tan_down * tan_down > 1.0;

    Floats weighted_sum = hn::Zero(kFloats);
    Floats weight_sum = weighted_sum;
    Floats centre_sum = weighted_sum;
    for (int i = 0; i < width_; i += kLanes) {
      const Floats t = hn::Max(load(across + i) + down, smallest);
      Floats weight = hn::MulAdd(hn::MulAdd(hn::MulAdd(c[3], t, c[2]), t, c[1]), t, c[0]) / t;
      if (HWY_UNLIKELY(beyond_cubic)) weight = exact_weights(t);
      if (i + kLanes > width_) weight = keep_first(width_ - i, weight);
      const Floats nits = load(luminance + i);
      weighted_sum = hn::MulAdd(weight, nits, weighted_sum);
      weight_sum += weight;
      centre_sum = hn::MulAdd(load(in_centre + i), nits, centre_sum);
    }
    sums.weighted_luminance += lane_sum(weighted_sum);
    sums.weight += lane_sum(weight_sum);
    const int outer_rows = outer_quarter_px(region_.height);
    if (row >= outer_rows && row < region_.height - outer_rows) {
      sums.centre_luminance += lane_sum(centre_sum);
    }
  }

  static HWY_NOINLINE Floats exact_weights(Floats tan_squared) {
    float lanes[kLanes];
    store(tan_squared, lanes);
    for (float& lane : lanes) lane = static_cast<float>(viewing_weight(lane));
    return load(lanes);
  }

  const MetricOptions* options_ = nullptr;
  Region region_;
  int width_ = 0;
  double distance_rows_ = 1.0;
  double widest_tan_squared_ = 0.0;
  double smallest_tan_squared_ = smallest_tan_squared();
  std::vector<int32_t> bins_;
  FloatRow bright_;
  FloatRow tan_squared_across_;
  FloatRow in_centre_;
};

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
