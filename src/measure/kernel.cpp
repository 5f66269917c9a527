#include "measure/kernel.h"

#include "measure/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/kernel.cpp"
#include <hwy/foreach_target.h>

#include "measure/metric_pass-inl.h"
#include "measure/pixel_light-inl.h"
#include "measure/read_ahead.h"
#include "measure/strip_reader-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

using Kind = LightModel::Kind;

// One row of a strip, in split order.
struct StripRow {
  const float* red;
  const float* green;
  const float* blue;
  float* column_sums;  // of max(R, G, B), down the band
  float* luminance;    // these two are written only for the metrics
  float* max_rgb;
  int width;

  [[nodiscard]] HWY_INLINE Rgb positions(int i) const {
    return {load(red + i), load(green + i), load(blue + i)};
  }
};

// The running sums of one row.
template <Kind ModelKind, class Lookup, bool KeepsPixels>
class RowAccumulator {
 public:
  HWY_INLINE RowAccumulator(const LightOfPixels<ModelKind, Lookup>& light, const StripRow& row)
      : light_(light), row_(row) {}

  template <bool IsPartial>
  HWY_INLINE void add(int i) {
    PixelLight pixel{};
    if constexpr (kSumsChannels) {
      // Luminance is linear, so the channels are summed apart and weighted once a row.
      Rgb levels = light_.levels(row_.positions(i));
      if constexpr (IsPartial) {
        const int rest = row_.width - i;
        levels = {keep_first(rest, levels.red), keep_first(rest, levels.green),
                  keep_first(rest, levels.blue)};
      }
      sums_ = {Lookup::add_light(levels.red, sums_.red),
               Lookup::add_light(levels.green, sums_.green),
               Lookup::add_light(levels.blue, sums_.blue)};
      const Floats top = max_of(levels);
      peak_ = hn::Max(peak_, top);
      store(Lookup::add_light(top, load(row_.column_sums + i)), row_.column_sums + i);
      if constexpr (KeepsPixels)
        pixel = {light_.luminance(light_.linear(levels)), Lookup::light(top)};
    } else {
      pixel = light_(row_.positions(i));
      if constexpr (IsPartial) {
        const int rest = row_.width - i;
        pixel = {keep_first(rest, pixel.luminance_nits), keep_first(rest, pixel.max_rgb_nits)};
      }
      sums_.green += pixel.luminance_nits;
      if constexpr (ModelKind != Kind::luma) peak_ = hn::Max(peak_, pixel.max_rgb_nits);
      store(load(row_.column_sums + i) + pixel.max_rgb_nits, row_.column_sums + i);
    }
    if constexpr (KeepsPixels) {
      store(pixel.luminance_nits, row_.luminance + i);
      store(pixel.max_rgb_nits, row_.max_rgb + i);
    }
  }

  // Empties the float sums, before they grow large enough to lose small pixels.
  HWY_INLINE float take_luminance_sum() {
    const float sum = lane_sum(kSumsChannels ? light_.luminance(sums_) : sums_.green);
    sums_ = splat(Vector3{});
    return sum;
  }

  [[nodiscard]] HWY_INLINE Floats peak_nits() const {
    return kSumsChannels ? Lookup::light(peak_) : peak_;
  }

 private:
  static constexpr bool kSumsChannels = ModelKind == Kind::channels;

  const LightOfPixels<ModelKind, Lookup>& light_;
  const StripRow row_;
  Rgb sums_ = splat(Vector3{});
  Floats peak_ = hn::Zero(kFloats);
};

class VectorBandMeter final : public BandMeter {
 public:
  double measure(const FrameJob& job, int band, WorkerTotals& totals) override {
    const Region rows = band_region(job.picture, band);
    double max_rgb_sum = 0.0;
    for (int x = rows.x; x < rows.right(); x += strip_width_px(job.picture)) {
      const Strip strip = strip_from(job.picture, x);
      for (FloatRow* row : {&column_sums_, &luminance_, &max_rgb_}) row->reserve(strip.width);
      std::fill_n(column_sums_.data(), strip.width, 0.0F);
      reader_.begin(job.picture, job.decoding, strip);
      if (job.metrics.any()) metric_pass_.begin(job.picture, job.metrics, strip);
      measure_strip(job, rows, strip, totals);
      max_rgb_sum += fold_columns(strip, rows.height, &totals.column_nits[x - rows.x]);
    }
    return max_rgb_sum;
  }

 private:
  void measure_strip(const FrameJob& job, const Region& rows, Strip strip, WorkerTotals& totals) {
    switch (job.model.kind) {
      case Kind::luma: return with_kind<Kind::luma>(job, rows, strip, totals);
      case Kind::channels: return with_kind<Kind::channels>(job, rows, strip, totals);
      case Kind::hlg: return with_kind<Kind::hlg>(job, rows, strip, totals);
      case Kind::ictcp_pq: return with_kind<Kind::ictcp_pq>(job, rows, strip, totals);
      case Kind::ictcp_hlg: return with_kind<Kind::ictcp_hlg>(job, rows, strip, totals);
    }
  }

  template <Kind ModelKind>
  void with_kind(const FrameJob& job, const Region& rows, Strip strip, WorkerTotals& totals) {
    const LightModel& model = job.model;
    if constexpr (ModelKind != Kind::ictcp_pq && ModelKind != Kind::ictcp_hlg) {
      if (model.fast_curve) {
        return measure_rows<ModelKind, FastLookup>(job, *model.fast_curve, rows, strip, totals);
      }
    }
    measure_rows<ModelKind, DenseLookup>(job, model.dense_curve, rows, strip, totals);
  }

  template <Kind ModelKind, class Lookup>
  void measure_rows(const FrameJob& job, const PiecewiseCurve& curve, const Region& rows,
                    Strip strip, WorkerTotals& totals) {
    const LightOfPixels<ModelKind, Lookup> light(job.model, curve);
    const StripRow row{reader_.positions(0), reader_.positions(1), reader_.positions(2),
                       column_sums_.data(),  luminance_.data(),    max_rgb_.data(),
                       strip.width};
    const ReadAhead read_ahead(job.picture, rows, strip,
                               job.decoding.form != Decoding::Form::luma_only);
    Floats peak_nits = hn::Zero(kFloats);
    for (int y = rows.y; y < rows.bottom(); ++y) {
      reader_.read_row(y);
      RowSums& sums = job.rows[y - job.picture.region.y];
      if (job.metrics.any()) {
        sums.luminance += sum_row<true>(light, row, read_ahead.after_row(y), peak_nits);
        redo_darkest<ModelKind>(job.model, row);
        metric_pass_.add_row(y, row.luminance, row.max_rgb, sums, totals);
      } else {
        sums.luminance += sum_row<false>(light, row, read_ahead.after_row(y), peak_nits);
      }
    }
    totals.max_rgb_nits = std::max(totals.max_rgb_nits, lane_max(peak_nits));
  }

  template <bool KeepsPixels, Kind ModelKind, class Lookup>
  static HWY_NOINLINE double sum_row(const LightOfPixels<ModelKind, Lookup>& shared_light,
                                     const StripRow& row, const Prefetches& shared_prefetches,
                                     Floats& peak_nits) {
    // Local copies cannot alias the stores below, so they stay in registers.
    const LightOfPixels<ModelKind, Lookup> light = shared_light;
    const Prefetches prefetches = shared_prefetches;
    const int width = row.width;
    RowAccumulator<ModelKind, Lookup, KeepsPixels> accumulator(light, row);
    double luminance_sum = 0.0;
    for (int i = 0; i < width;) {
      const int end = std::min(i + kStripPx, width);
      for (; i + 2 * kLanes <= end; i += 2 * kLanes) {
        prefetches.issue(i);
        accumulator.template add<false>(i);
        accumulator.template add<false>(i + kLanes);
      }
      for (; i < end; i += kLanes) accumulator.template add<true>(i);
      luminance_sum += accumulator.take_luminance_sum();
    }
    peak_nits = hn::Max(peak_nits, accumulator.peak_nits());
    return luminance_sum;
  }

  // A percentile can fall on a pixel far below the black floor, and must be right there too.
  template <Kind ModelKind>
  static void redo_darkest(const LightModel& model, const StripRow& row) {
    if (model.inexact_below_nits == 0.0) return;
    const LightOfPixels<ModelKind, DenseLookup> dense_light(model, model.dense_curve);
    const Floats limit = splat(model.inexact_below_nits);
    for (int i = 0; i < row.width; i += kLanes) {
      const Floats nits = load(row.luminance + i);
      const auto inexact = hn::And(nits<limit, nits> hn::Zero(kFloats));
      if (hn::AllFalse(kFloats, inexact)) continue;
      const PixelLight pixel = dense_light(row.positions(i));
      store(hn::IfThenElse(inexact, pixel.luminance_nits, nits), row.luminance + i);
      store(hn::IfThenElse(inexact, pixel.max_rgb_nits, load(row.max_rgb + i)), row.max_rgb + i);
    }
  }

  // Raises `column_nits`, which is in split order, to this band's means. Returns the strip's sum.
  double fold_columns(Strip strip, int row_count, float* column_nits) const {
    const Floats per_row = splat(1.0 / row_count);
    const float* sums = column_sums_.data();
    double total = 0.0;
    int i = 0;
    for (; i + kLanes <= strip.width; i += kLanes) {
      total += lane_sum(load(sums + i));
      store(hn::Max(load(column_nits + i), load(sums + i) * per_row), column_nits + i);
    }
    for (; i < strip.width; ++i) {
      total += sums[i];
      column_nits[i] = std::max(column_nits[i], sums[i] * hn::GetLane(per_row));
    }
    return total;
  }

  StripReader reader_;
  MetricPass metric_pass_;
  FloatRow column_sums_;
  FloatRow luminance_;
  FloatRow max_rgb_;
};

}  // namespace

std::unique_ptr<BandMeter> new_band_meter() { return std::make_unique<VectorBandMeter>(); }
CurveShape register_curve_shape() { return kFastShape; }

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

std::unique_ptr<BandMeter> make_band_meter(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, new_band_meter)();
}

CurveShape fast_curve_shape(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, register_curve_shape)();
}

}  // namespace hdrb
#endif
