#include "measure/frame_meter.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "colour/primaries.h"
#include "measure/dark_edges.h"
#include "measure/lit_bars.h"
#include "measure/metrics.h"
#include "measure/sampled_rows.h"
#include "pixels/bars.h"
#include "pixels/strip.h"

namespace hdrb {
namespace {

const MeterConfig& checked(const MeterConfig& config) {
  if (config.row_step < 1 || config.row_step > kMaxRowStep) {
    throw std::invalid_argument(
        fmt::format("'row-step' must be from 1 to {}, not {}", kMaxRowStep, config.row_step));
  }
  const MetricOptions& metrics = config.metrics;
  if ((metrics.st2094_40 || metrics.flashes || metrics.signal) &&
      (config.method == Method::luma || config.row_step > 1)) {
    throw std::invalid_argument("these metrics need the R, G and B of every pixel");
  }
  if (metrics.st2094_40 && config.signal.transfer != Transfer::pq)
    throw std::invalid_argument("the st2094-40 statistics are defined only for PQ");
  return config;
}

double sum_of_rows(std::span<const RowSums> rows, double RowSums::*member) {
  double sum = 0.0;
  for (const RowSums& row : rows) sum += row.*member;
  return sum;
}

double area_px(const Region& region) { return static_cast<double>(region.width) * region.height; }

std::optional<Matrix3> units_to_p3(Primaries primaries, const LightModel& model) {
  if (primaries == Primaries::bt709 || primaries == Primaries::p3) return std::nullopt;
  return scaled(rgb_to_rgb(primaries, Primaries::p3), model.nits_per_unit);
}

void add_signal_metrics(const Picture& picture, const WorkerTotals& totals, MetricValues& values) {
  const auto percent = [&](uint64_t pixels) {
    return 100.0 * static_cast<double>(pixels) / area_px(picture.region);
  };
  const Component& luma = picture.components[0];
  const int zero_bits = std::countr_zero(totals.range.luma_bits >> luma.shift_bits);
  values.emplace_back("out-of-range-area", percent(totals.range.outside_px));
  values.emplace_back("outside-p3-area", percent(totals.outside_p3_px));
  values.emplace_back("used-bits", std::max(luma.bits - zero_bits, 0));
}

}  // namespace

FrameMeter::FrameMeter(const MeterConfig& config, WorkerPool& pool, InstructionSet set)
    : config_(checked(config)),
      pool_(pool),
      model_({config.signal, config.method, config.black_floor_nits}, register_curve_shape(set)),
      kernels_(meter_kernels(set, model_, RgbConversion::form_for(config.signal, config.method))),
      dark_limit_nits_(dark_limit_nits(config.signal)),
      to_p3_(units_to_p3(config.signal.primaries, model_)) {
  const RangeKernels range =
      range_kernels(set, RgbConversion::form_for(config.signal, config.method));
  workers_.resize(pool.size());
  for (auto& worker : workers_) worker = std::make_unique<Worker>(kernels_.samples, range);
}

FrameMeter::~FrameMeter() = default;

void FrameMeter::set_previous_picture(const std::optional<Thumbnail>& previous) {
  previous_ = previous;
}

FrameLight FrameMeter::measure(const Picture& picture) {
  const Region& region = picture.region;
  const int row_step = config_.row_step;
  const std::vector<int> rows = sampled_rows(region.height, row_step);
  WorkerTotals& totals = measure_rows(picture, rows, config_.metrics, sums_);
  // A sampled row stands for its whole group.
  for (int y = 0; row_step > 1 && y < region.height; ++y) sums_[y] = sums_[rows[y / row_step]];

  FrameLight light{.mean_nits = sum_of_rows(sums_, &RowSums::luminance) / area_px(region)};
  if (config_.method == Method::full) {
    light.mean_max_rgb_nits = sum_of_rows(sums_, &RowSums::max_rgb) / area_px(region);
    if (row_step == 1) {
      light.max_rgb_nits = totals.max_rgb_nits;
      if (config_.metrics.distribution || config_.metrics.signal)
        light.max_rgb_p9999_nits = totals.brightest.nth_brightest();
    }
  }
  add_metrics(region, totals, light.metrics);
  if (config_.metrics.signal) add_signal_metrics(picture, totals, light.metrics);
  find_edges(picture, totals, light);
  if (config_.metrics.st2094_40) add_scene_statistics(picture, light);
  if (config_.picture_change) {
    Thumbnail thumbnail(picture, config_.signal);
    light.picture_change = previous_ ? thumbnail.change_from(*previous_) : 0.0;
    previous_ = std::move(thumbnail);
  }
  return light;
}

// Returns the first worker's totals, with the others' merged in.
WorkerTotals& FrameMeter::measure_rows(const Picture& picture, std::span<const int> rows,
                                       const MetricOptions& metrics, std::vector<RowSums>& sums) {
  sums.assign(picture.region.height, {});
  clear_totals(picture.region, metrics);
  const RgbConversion conversion(picture, config_.signal, config_.method, model_.scale);
  const RgbConversion dense_conversion(picture, config_.signal, config_.method,
                                       model_.dense_curve.scale());
  const RgbConversion range_conversion(picture, config_.signal, config_.method, kRangeScale);
  if (metrics.flashes) grids_.begin(picture);
  const FrameJob job{picture,
                     conversion,
                     dense_conversion,
                     model_,
                     kernels_,
                     metrics,
                     rows,
                     active_area(picture.region),
                     sums,
                     grids_,
                     to_p3_};
  // With sampled rows, a band needs enough rows to repay its set-up, but the threads need many
  // bands.
  const int band_rows = std::max(kBandRows / config_.row_step, kBandRows / 4);
  const int row_count = static_cast<int>(rows.size());
  pool_.run((row_count + band_rows - 1) / band_rows, [&](int index, int band) {
    Worker& worker = *workers_[index];
    const int begin = band * band_rows;
    const int end = std::min(begin + band_rows, row_count);
    worker.meter.measure(job, begin, end, worker.totals);
    if (metrics.signal)
      worker.range_meter.measure(picture, range_conversion, begin, end, worker.totals.range);
  });
  if (metrics.flashes) grids_.finish();
  WorkerTotals& merged = workers_.front()->totals;
  for (size_t i = 1; i < workers_.size(); ++i) merged.merge(workers_[i]->totals);
  return merged;
}

void FrameMeter::clear_totals(const Region& region, const MetricOptions& metrics) {
  const uint64_t pixel_count = static_cast<uint64_t>(region.width) * region.height;
  for (const auto& worker : workers_) {
    WorkerTotals& totals = worker->totals;
    totals.max_rgb_nits = 0.0F;
    totals.column_nits.assign(region.width, 0.0F);
    if (metrics.scaled || metrics.distribution) totals.luminances.clear();
    totals.brightest.clear(pixel_count - nearest_rank(99.99, pixel_count) + 1);
    totals.active_peak_nits = {};
    totals.range = {};
    totals.outside_p3_px = 0;
    if (metrics.st2094_40) totals.active_max_rgbs.clear();
  }
}

void FrameMeter::add_metrics(const Region& region, const WorkerTotals& totals,
                             MetricValues& values) {
  const MetricOptions& options = config_.metrics;
  if (options.scaled || options.distribution) totals.luminances.list_bins(bins_);
  if (options.scaled) add_scaled_metrics(bins_, config_, values);
  if (options.spatial) {
    const int outer_rows = outer_quarter_px(region.height);
    SpatialSums all_rows;
    SpatialSums centre_rows;
    for (int y = 0; y < region.height; ++y) {
      all_rows += sums_[y].spatial;
      if (y >= outer_rows && y < region.height - outer_rows) centre_rows += sums_[y].spatial;
    }
    const double centre_width = region.width - 2 * outer_quarter_px(region.width);
    values.emplace_back("weighted-mean", all_rows.weighted_luminance / all_rows.weight);
    values.emplace_back("centre-mean", centre_rows.centre_luminance /
                                           (centre_width * (region.height - 2 * outer_rows)));
  }
  if (options.distribution) add_distribution_metrics(bins_, config_, values);
}

void FrameMeter::find_edges(const Picture& picture, const WorkerTotals& totals, FrameLight& light) {
  const Region& region = picture.region;
  row_nits_.resize(region.height);
  for (int y = 0; y < region.height; ++y)
    row_nits_[y] = static_cast<float>(sums_[y].luminance / region.width);
  column_nits_.resize(region.width);
  for (int left = 0; left < region.width; left += strip_width_px(picture)) {
    const Strip strip = strip_from(picture, region.x + left);
    for (int i = 0; i < strip.width; ++i)
      column_nits_[left + strip.offset_px(i)] = totals.column_nits[left + i];
  }
  light.dark_edges = find_dark_edges(column_nits_, row_nits_, dark_limit_nits_);
  if (light.dark_edges && config_.row_step > 1) {
    measure_rows_near(picture, *light.dark_edges);
    light.dark_edges = find_dark_edges(column_nits_, row_nits_, dark_limit_nits_);
  }
  if (!light.dark_edges) return;

  light.lit_bars =
      find_lit_bars(picture, config_.signal, *light.dark_edges, row_nits_, config_.row_step);
  if (!light.lit_bars) return;
  const std::span<const RowSums> rows(sums_);
  light.lit_bars->mean_max_rgb_nits =
      (sum_of_rows(rows.first(light.lit_bars->top_px), &RowSums::max_rgb) +
       sum_of_rows(rows.last(light.lit_bars->bottom_px), &RowSums::max_rgb)) /
      area_px(region);
}

// Sampled rows place a dark edge only to within a group. The rows around it place it exactly.
void FrameMeter::measure_rows_near(const Picture& picture, const Margins& edges) {
  const Region& region = picture.region;
  const auto is_near = [&](int depth, int edge_px) {
    return edge_px > 0 && depth >= edge_px - config_.row_step && depth < edge_px + config_.row_step;
  };
  std::vector<int> rows;
  for (int y = 0; y < region.height; ++y) {
    if (is_near(y, edges.top) || is_near(region.height - 1 - y, edges.bottom)) rows.push_back(y);
  }
  if (rows.empty()) return;
  measure_rows(picture, rows, {}, edge_sums_);
  for (const int y : rows)
    row_nits_[y] = static_cast<float>(edge_sums_[y].luminance / region.width);
}

// The statistics were gathered within the last picture's bars, since this picture's were not yet
// known. Only where they differ does it take a second pass.
void FrameMeter::add_scene_statistics(const Picture& picture, FrameLight& light) {
  const Region& region = picture.region;
  const Region gathered = active_area(region);
  if (light.lit_bars) {
    bars_ = {.top = light.lit_bars->top_px, .bottom = light.lit_bars->bottom_px};
  } else {
    bars_ = centred_bars(light.dark_edges.value_or(Margins{}), region.width, region.height);
  }
  const Region area = active_area(region);
  if (area != gathered) {
    std::vector<int> rows(area.height);
    std::iota(rows.begin(), rows.end(), area.y);
    measure_rows(picture, rows, {.st2094_40 = true}, sums_);
  }
  const WorkerTotals& totals = workers_.front()->totals;
  totals.active_max_rgbs.list_bins(bins_);
  add_st2094_metrics(bins_, totals.active_peak_nits,
                     sum_of_rows(sums_, &RowSums::active_max_rgb) / area_px(area), light.metrics);
}

Region FrameMeter::active_area(const Region& region) const {
  // The bars may be those of a larger picture.
  return {bars_.left, bars_.top, std::max(region.width - bars_.left - bars_.right, 0),
          std::max(region.height - bars_.top - bars_.bottom, 0)};
}

}  // namespace hdrb
