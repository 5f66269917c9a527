#include "measure/kernel.h"

#include "pixels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/kernel.cpp"
#include <hwy/foreach_target.h>

#include "measure/metric_pass-inl.h"
#include "pixels/pixel_light-inl.h"
#include "pixels/prefetch.h"
#include "pixels/rgb_converter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace hdrb::HWY_NAMESPACE {
namespace {

using Kind = LightModel::Kind;

using Form = RgbConversion::Form;

// A float lane adds up this many pairs before its sum moves to a double.
constexpr int kFloatSumPairs = 128 * kLanes;

// Where the light of one row of a strip goes, in split order.
struct StripRow {
  float* column_sums;     // of max(R, G, B), down the band
  float* luminance_nits;  // these two are written only for the metrics
  float* max_rgb_nits;
  Strip strip;
};

// In units of LightModel::nits_per_unit.
struct RowLight {
  double luminance_sum;
  float peak;
};

// The running sums of one row.
template <Kind ModelKind, class Lookup, bool KeepsPixels>
class RowAccumulator {
 public:
  HWY_INLINE RowAccumulator(const LightModel& model, const StripRow& row)
      : light_(model), row_(row), nits_per_unit_(splat(model.nits_per_unit)) {}

  // With IsPartial, only the first `rest` lanes count.
  template <bool IsPartial>
  HWY_INLINE void add(int i, const Rgb& positions, int rest = kLanes) {
    PixelLight pixel{};
    if constexpr (kSumsChannels) {
      // Luminance is linear, so the channels are summed apart and weighted once a row.
      Rgb levels = light_.levels(positions);
      if constexpr (IsPartial) {
        levels = {keep_first(rest, levels.red), keep_first(rest, levels.green),
                  keep_first(rest, levels.blue)};
      }
      sums_ = {Lookup::add_light(levels.red, sums_.red),
               Lookup::add_light(levels.green, sums_.green),
               Lookup::add_light(levels.blue, sums_.blue)};
      const Floats top = max_of(levels);
      peak_ = larger(peak_, top);
      store(Lookup::add_light(top, load(row_.column_sums + i)), row_.column_sums + i);
      if constexpr (KeepsPixels)
        pixel = {light_.luminance(light_.linear(levels)), Lookup::light(top)};
    } else {
      pixel = light_(positions);
      if constexpr (IsPartial)
        pixel = {keep_first(rest, pixel.luminance), keep_first(rest, pixel.max_rgb)};
      sums_.green += pixel.luminance;
      if constexpr (!is_luma(ModelKind)) peak_ = larger(peak_, pixel.max_rgb);
      store(load(row_.column_sums + i) + pixel.max_rgb, row_.column_sums + i);
    }
    if constexpr (KeepsPixels) {
      store(pixel.luminance * nits_per_unit_, row_.luminance_nits + i);
      store(pixel.max_rgb * nits_per_unit_, row_.max_rgb_nits + i);
    }
  }

  // Empties the float sums, before they grow large enough to lose small pixels.
  HWY_INLINE float take_luminance_sum() {
    const float sum = lane_sum(kSumsChannels ? light_.luminance(sums_) : sums_.green);
    sums_ = splat(Vector3{});
    return sum;
  }

  [[nodiscard]] HWY_INLINE float peak() const {
    return lane_max(kSumsChannels ? Lookup::light(peak_) : peak_);
  }

 private:
  static constexpr bool kSumsChannels = ModelKind == Kind::channels;

  const LightConverter<ModelKind, Lookup> light_;
  const StripRow row_;
  const Floats nits_per_unit_;
  Rgb sums_ = splat(Vector3{});
  Floats peak_ = hn::Zero(kFloats);
};

template <Kind ModelKind, class Lookup, Form ConversionForm, bool KeepsPixels>
RowLight sum_row(const FrameJob& job, const RowSamples& samples, const StripRow& row,
                 const Prefetches& shared_prefetches) {
  // Local copies cannot alias the stores below, so they stay in registers.
  const RgbConverter<ConversionForm> convert(job.conversion, samples);
  const Prefetches prefetches = shared_prefetches;
  const int evens = row.strip.even_count();
  const int odds = row.strip.odd_count();
  const int whole = odds / kLanes * kLanes;
  RowAccumulator<ModelKind, Lookup, KeepsPixels> accumulator(job.model, row);
  double luminance_sum = 0.0;
  if (whole < evens) {  // first, because its even vector spills over the start of the odd pixels
    const RgbPairs pairs = convert(whole);
    accumulator.template add<true>(whole, pairs.even, evens - whole);
    accumulator.template add<true>(evens + whole, pairs.odd, odds - whole);
    luminance_sum += accumulator.take_luminance_sum();
  }
  // Conversion runs one step ahead, so that its long chain of dependent steps is never waited for.
  RgbPairs pairs = convert(0);
  for (int i = 0; i < whole;) {
    for (const int end = std::min(i + kFloatSumPairs, whole); i < end; i += kLanes) {
      prefetches.issue(2 * i);
      const RgbPairs next = convert(std::min(i + kLanes, whole - kLanes));
      accumulator.template add<false>(i, pairs.even);
      accumulator.template add<false>(evens + i, pairs.odd);
      pairs = next;
    }
    luminance_sum += accumulator.take_luminance_sum();
  }
  // Rows are seldom aligned, and chroma reaches past the strip.
  prefetches.issue(2 * whole);
  prefetches.issue(2 * whole + 64);
  if constexpr (KeepsPixels) {
    store(hn::Zero(kFloats), row.luminance_nits + row.strip.width);
    store(hn::Zero(kFloats), row.max_rgb_nits + row.strip.width);
  }
  return {luminance_sum, accumulator.peak()};
}

using RowFunction = RowLight (*)(const FrameJob&, const RowSamples&, const StripRow&,
                                 const Prefetches&);

// The general function serves everything. Y′CbCr on a fast curve also has two leaner ones.
template <Kind ModelKind, class Lookup>
RowFunction row_function_for(const FrameJob& job) {
  if constexpr (!std::is_same_v<Lookup, DenseLookup>) {
    constexpr Form kLean = is_luma(ModelKind) ? Form::luma_only : Form::ycbcr;
    if (job.conversion.form == kLean) {
      return job.metrics.any() ? sum_row<ModelKind, Lookup, kLean, true>
                               : sum_row<ModelKind, Lookup, kLean, false>;
    }
  }
  return sum_row<ModelKind, Lookup, Form::general, true>;
}

RowFunction choose_row_function(const FrameJob& job) {
  return visit_light_model(job.model, [&]<Kind ModelKind, class Lookup>() {
    return row_function_for<ModelKind, Lookup>(job);
  });
}

// A percentile can fall on a pixel far below the black floor, and must be right there too.
template <Kind ModelKind>
void redo_darkest(const FrameJob& job, const RowSamples& samples, const StripRow& row) {
  const RgbConverter<Form::general> convert(job.dense_conversion, samples);
  const LightConverter<ModelKind, DenseLookup> dense_light(job.model);
  const Floats limit = splat(job.model.inexact_below_nits);
  for (const bool odd : {false, true}) {
    const int count = odd ? row.strip.odd_count() : row.strip.even_count();
    float* luminance = row.luminance_nits + (odd ? row.strip.even_count() : 0);
    float* max_rgb = row.max_rgb_nits + (odd ? row.strip.even_count() : 0);
    for (int i = 0; i < count; i += kLanes) {
      const Floats nits = load(luminance + i);
      auto inexact = hn::And(nits<limit, nits> hn::Zero(kFloats));
      if (hn::AllFalse(kFloats, inexact)) continue;
      inexact = hn::And(inexact, hn::FirstN(kFloats, std::min(count - i, kLanes)));
      const PixelLight pixel = dense_light(odd ? convert(i).odd : convert(i).even);
      store(hn::IfThenElse(inexact, pixel.luminance, nits), luminance + i);
      store(hn::IfThenElse(inexact, pixel.max_rgb, load(max_rgb + i)), max_rgb + i);
    }
  }
}

class VectorBandMeter final : public BandMeter {
 public:
  double measure(const FrameJob& job, int band, WorkerTotals& totals) override {
    const Region rows = band_region(job.picture, band);
    double max_rgb_sum = 0.0;
    for (int x = rows.x; x < rows.right(); x += strip_width_px(job.picture)) {
      const Strip strip = strip_from(job.picture, x);
      for (FloatRow* row : {&column_sums_, &luminance_, &max_rgb_}) row->reserve(strip.width);
      std::fill_n(column_sums_.data(), strip.width, 0.0F);
      reader_.begin(job.picture, job.conversion, strip);
      if (job.metrics.any()) metric_pass_.begin(job.picture, job.metrics, strip);
      measure_strip(job, rows, strip, totals);
      max_rgb_sum += fold_columns(strip, rows.height, job.model.nits_per_unit,
                                  &totals.column_nits[x - rows.x]);
    }
    return max_rgb_sum;
  }

 private:
  void measure_strip(const FrameJob& job, const Region& rows, Strip strip, WorkerTotals& totals) {
    const LightModel& model = job.model;
    const RowFunction sum = choose_row_function(job);
    const StripRow row{column_sums_.data(), luminance_.data(), max_rgb_.data(), strip};
    const Prefetcher prefetcher(job.picture, rows, strip, job.conversion.form != Form::luma_only);
    for (int y = rows.y; y < rows.bottom(); ++y) {
      const RowSamples samples = reader_.read_row(y);
      const RowLight light = sum(job, samples, row, prefetcher.after_row(y));
      RowSums& sums = job.rows[y - job.picture.region.y];
      sums.luminance += light.luminance_sum * model.nits_per_unit;
      totals.max_rgb_nits =
          std::max(totals.max_rgb_nits, static_cast<float>(light.peak * model.nits_per_unit));
      if (!job.metrics.any()) continue;
      if (model.inexact_below_nits > 0.0) {
        (is_luma(model.kind) ? redo_darkest<Kind::luma>
                             : redo_darkest<Kind::channels>)(job, samples, row);
      }
      metric_pass_.add_row(y, row.luminance_nits, row.max_rgb_nits, sums, totals);
    }
  }

  // Raises `column_nits`, which is in split order, to this band's means. Returns the strip's sum.
  double fold_columns(Strip strip, int row_count, double nits_per_unit, float* column_nits) const {
    const Floats per_row = splat(nits_per_unit / row_count);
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
    return total * nits_per_unit;
  }

  StripReader reader_;
  MetricPass metric_pass_;
  FloatRow column_sums_;
  FloatRow luminance_;
  FloatRow max_rgb_;
};

}  // namespace

std::unique_ptr<BandMeter> new_band_meter() { return std::make_unique<VectorBandMeter>(); }

}  // namespace hdrb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace hdrb {

std::unique_ptr<BandMeter> make_band_meter(InstructionSet set) {
  return HDRB_FOR_INSTRUCTION_SET(set, new_band_meter)();
}

}  // namespace hdrb
#endif
