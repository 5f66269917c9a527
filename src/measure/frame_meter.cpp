#include "measure/frame_meter.h"

#include <numeric>

#include "measure/dark_edges.h"
#include "measure/metrics.h"
#include "pixels/strip.h"

namespace hdrb {

FrameMeter::FrameMeter(const MeterConfig& config, WorkerPool& pool, InstructionSet set)
    : config_(config),
      pool_(pool),
      model_({config.signal, config.method, config.black_floor_nits}, register_curve_shape(set)),
      dark_limit_nits_(dark_limit_nits(config.signal)),
      workers_(pool.size()) {
  for (Worker& worker : workers_) worker.kernel = make_band_meter(set);
}

FrameLight FrameMeter::measure(const Picture& picture) {
  clear(picture);
  const RgbConversion conversion(picture, config_.signal, config_.method, model_.scale);
  const RgbConversion dense_conversion(picture, config_.signal, config_.method,
                                       model_.dense_curve.scale());
  const FrameJob job{picture, conversion, dense_conversion, model_, config_.metrics, rows_};
  pool_.run(band_count(picture), [&](int worker, int band) {
    band_max_rgb_sums_[band] = workers_[worker].kernel->measure(job, band, workers_[worker].totals);
  });

  WorkerTotals& totals = merge_workers();
  RowSums sums;
  for (const RowSums& row : rows_) {
    sums.luminance += row.luminance;
    sums.centre_luminance += row.centre_luminance;
    sums.weighted_luminance += row.weighted_luminance;
    sums.weight += row.weight;
  }
  const double pixel_count = static_cast<double>(picture.region.width) * picture.region.height;
  FrameLight light{.mean_nits = sums.luminance / pixel_count,
                   .dark_edges = dark_edges(picture, totals),
                   .metrics = metrics(picture.region, sums, totals)};
  if (config_.method == Method::full) {
    light.max_rgb_nits = totals.max_rgb_nits;
    light.mean_max_rgb_nits =
        std::accumulate(band_max_rgb_sums_.begin(), band_max_rgb_sums_.end(), 0.0) / pixel_count;
    if (config_.metrics.distribution) light.max_rgb_p9999_nits = totals.brightest.nth_brightest();
  }
  return light;
}

void FrameMeter::clear(const Picture& picture) {
  const Region& region = picture.region;
  const uint64_t pixel_count = static_cast<uint64_t>(region.width) * region.height;
  rows_.assign(region.height, {});
  band_max_rgb_sums_.resize(band_count(picture));
  for (Worker& worker : workers_) {
    WorkerTotals& totals = worker.totals;
    totals.max_rgb_nits = 0.0F;
    totals.column_nits.assign(region.width, 0.0F);
    if (config_.metrics.scaled || config_.metrics.distribution) totals.histogram.clear();
    totals.brightest.clear(pixel_count - nearest_rank(99.99, pixel_count) + 1);
  }
}

WorkerTotals& FrameMeter::merge_workers() {
  WorkerTotals& merged = workers_.front().totals;
  for (const Worker& worker : std::span(workers_).subspan(1)) {
    const WorkerTotals& totals = worker.totals;
    merged.max_rgb_nits = std::max(merged.max_rgb_nits, totals.max_rgb_nits);
    for (size_t i = 0; i < merged.column_nits.size(); ++i) {
      merged.column_nits[i] = std::max(merged.column_nits[i], totals.column_nits[i]);
    }
    merged.histogram.merge(totals.histogram);
    merged.brightest.merge(totals.brightest);
  }
  return merged;
}

std::optional<Margins> FrameMeter::dark_edges(const Picture& picture, const WorkerTotals& totals) {
  const Region& region = picture.region;
  row_nits_.resize(region.height);
  for (int y = 0; y < region.height; ++y)
    row_nits_[y] = static_cast<float>(rows_[y].luminance / region.width);
  column_nits_.resize(region.width);
  for (int left = 0; left < region.width; left += strip_width_px(picture)) {
    const Strip strip = strip_from(picture, region.x + left);
    for (int i = 0; i < strip.width; ++i)
      column_nits_[left + strip.offset_px(i)] = totals.column_nits[left + i];
  }
  return find_dark_edges(column_nits_, row_nits_, dark_limit_nits_);
}

MetricValues FrameMeter::metrics(const Region& region, const RowSums& sums,
                                 const WorkerTotals& totals) {
  const MetricOptions& options = config_.metrics;
  MetricValues values;
  if (options.scaled || options.distribution) totals.histogram.list_bins(bins_);
  if (options.scaled) add_scaled_metrics(bins_, config_, values);
  if (options.spatial) {
    const double centre_width = region.width - 2 * outer_quarter_px(region.width);
    const double centre_height = region.height - 2 * outer_quarter_px(region.height);
    values.emplace_back("weighted-mean", sums.weighted_luminance / sums.weight);
    values.emplace_back("centre-mean", sums.centre_luminance / (centre_width * centre_height));
  }
  if (options.distribution) add_distribution_metrics(bins_, options, values);
  return values;
}

}  // namespace hdrb
