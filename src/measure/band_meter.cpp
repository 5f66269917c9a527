#include "measure/band_meter.h"

#include <algorithm>

#include "measure/metrics.h"
#include "measure/viewing_weight.h"

namespace hdrb {
namespace {

// What to fetch while job.rows[index] is measured: a row further down the strip, or else at the top
// of the next strip, or else of the next band.
std::array<PrefetchRuns, 3> prefetch_after(const FrameJob& job, Strip strip, int index, int begin,
                                           int end) {
  constexpr int kRowsAhead = 1;
  const Region& region = job.picture.region;
  index += kRowsAhead;
  if (index >= end) {
    const bool is_last_strip = strip.x + strip.width == region.right();
    if (!is_last_strip) index -= end - begin;
    strip = strip_from(job.picture, is_last_strip ? region.x : strip.x + strip.width);
  }
  const size_t row = std::min<size_t>(index, job.rows.size() - 1);
  return prefetch_runs(job.picture, strip, region.y + job.rows[row]);
}

}  // namespace

void WorkerTotals::merge(const WorkerTotals& other) {
  max_rgb_nits = std::max(max_rgb_nits, other.max_rgb_nits);
  for (size_t i = 0; i < column_nits.size(); ++i)
    column_nits[i] = std::max(column_nits[i], other.column_nits[i]);
  luminances.merge(other.luminances);
  brightest.merge(other.brightest);
  for (int c = 0; c < 3; ++c)
    active_peak_nits[c] = std::max(active_peak_nits[c], other.active_peak_nits[c]);
  active_max_rgbs.merge(other.active_max_rgbs);
  range.outside_px += other.range.outside_px;
  range.luma_bits |= other.range.luma_bits;
  outside_p3_px += other.outside_p3_px;
}

void BandMeter::measure(const FrameJob& job, int begin, int end, WorkerTotals& totals) {
  const Region& region = job.picture.region;
  const auto nits_per_sum = static_cast<float>(job.model.nits_per_unit / (end - begin));
  for (int x = region.x; x < region.right(); x += strip_width_px(job.picture)) {
    begin_strip(job, strip_from(job.picture, x));
    for (int i = begin; i < end; ++i) {
      const int y = job.rows[i];
      measure_row(job, y, prefetch_after(job, strip_, i, begin, end), totals);
      if (job.metrics.flashes && (i + 1 == end || job.grids.ends_cell_row(y)))
        grid_.add_to_cells(y, job.kernels, job.model.nits_per_unit);
    }
    const float* sums = column_sums_.data();
    float* column_nits = &totals.column_nits[x - region.x];
    for (int i = 0; i < strip_.width; ++i)
      column_nits[i] = std::max(column_nits[i], sums[i] * nits_per_sum);
  }
}

void BandMeter::begin_strip(const FrameJob& job, Strip strip) {
  strip_ = strip;
  reader_.begin(job.picture, job.conversion, strip);
  for (FloatRow& channel : channels_) channel.reserve(strip.width);
  for (FloatRow* row : {&column_sums_, &luminance_, &max_rgb_, &selected_})
    row->reserve(strip.width);
  std::fill_n(column_sums_.data(), strip.width, 0.0F);
  bins_.resize(std::max<size_t>(bins_.size(), strip.width + kMaxLanes));
  if (job.metrics.spatial) weigh_columns(job.picture);
  if (job.metrics.flashes) grid_.begin_strip(job.grids, job.picture.region, strip);
}

void BandMeter::weigh_columns(const Picture& picture) {
  const Region& region = picture.region;
  tan_squared_across_.reserve(strip_.width);
  in_centre_.reserve(strip_.width);
  const double tan_per_px = picture.pixel_aspect / (kViewingDistancePictureHeights * region.height);
  const int outer_px = outer_quarter_px(region.width);
  const int inner_end_px = region.width - outer_px;
  const double middle_px = region.width / 2.0;
  const auto tan_squared_at = [=](int x) {
    const double tan = (x + 0.5 - middle_px) * tan_per_px;
    return tan * tan;
  };
  // The even pixels and the odd ones take a loop each, which the compiler can vectorise.
  const auto weigh_run = [&](int first_x, int first_index, int count) {
    float* tan_squared = tan_squared_across_.data() + first_index;
    float* in_centre = in_centre_.data() + first_index;
    for (int i = 0; i < count; ++i) {
      const int x = first_x + 2 * i;
      tan_squared[i] = static_cast<float>(tan_squared_at(x));
      in_centre[i] = x >= outer_px && x < inner_end_px ? 1.0F : 0.0F;
    }
  };
  const int left = strip_.x - region.x;
  weigh_run(left, 0, strip_.even_count());
  weigh_run(left + 1, strip_.even_count(), strip_.odd_count());
  widest_tan_squared_ = std::max(tan_squared_at(left), tan_squared_at(left + strip_.width - 1));
}

void BandMeter::measure_row(const FrameJob& job, int y, const std::array<PrefetchRuns, 3>& prefetch,
                            WorkerTotals& totals) {
  const MeterKernels& kernels = job.kernels;
  const MetricOptions& metrics = job.metrics;
  const RowSamples samples = reader_.read_row(job.picture.region.y + y);
  PixelRows pixels;
  if (metrics.any()) pixels = {luminance_.data(), max_rgb_.data()};
  if (metrics.signal || metrics.st2094_40) pixels.roots = channel_rows();
  if (metrics.flashes) {
    pixels.channel_sums = grid_.columns_for(y);
    pixels.sums_pairs = grid_.keeps_pairs();
  }
  const RowLight light = sum_row(job, samples, prefetch, pixels);

  RowSums& sums = job.sums[y];
  sums.luminance += light.luminance_sum;
  sums.max_rgb += light.max_rgb_sum;
  totals.max_rgb_nits = std::max(totals.max_rgb_nits, light.peak);
  if (metrics.signal && job.to_p3) {
    totals.outside_p3_px +=
        kernels.count_outside_gamut(job.model, channel_rows(), strip_.width, *job.to_p3);
  }
  if (metrics.any()) count_luminances(job, samples, totals.luminances);
  // A pixel that was measured again may have risen above the row's peak, but not above this.
  const double peak_bound = std::max<double>(light.peak, 2 * job.model.inexact_below_nits);
  if ((metrics.distribution || metrics.signal) && peak_bound > totals.brightest.threshold()) {
    // Few rows hold one of the brightest pixels, so only those have each pixel's light worked out.
    // `selected_` stands in for the column sums, which must not be added to twice.
    if (!metrics.any()) {
      kernels.sum_light(job.model, channel_rows(), strip_.width, selected_.data(),
                        {luminance_.data(), max_rgb_.data()});
    }
    const int count = kernels.select_above(max_rgb_.data(), strip_.width,
                                           totals.brightest.threshold(), selected_.data());
    totals.brightest.add(selected_.data(), count);
  }
  if (metrics.spatial) add_spatial_sums(job, y, sums.spatial);
  if (metrics.st2094_40 && y >= job.active_area.y && y < job.active_area.bottom())
    add_active_pixels(job, sums, totals);
}

RowLight BandMeter::sum_row(const FrameJob& job, const RowSamples& samples,
                            const std::array<PrefetchRuns, 3>& prefetch, const PixelRows& pixels) {
  const MeterKernels& kernels = job.kernels;
  const int width = strip_.width;
  if (kernels.sum_samples != nullptr && width % (2 * kMaxLanes) == 0 && width <= kStripPx) {
    const bool has_channels = pixels.roots[0] != nullptr || pixels.channel_sums[0] != nullptr;
    const auto sum = has_channels ? kernels.sum_samples_with_channels : kernels.sum_samples;
    return sum(job.model, job.conversion, samples, width, column_sums_.data(), pixels, prefetch);
  }
  const ChannelRows channels = channel_rows();
  kernels.to_positions(job.conversion, samples, strip_, channels);
  for (int c = 0; c < (is_luma(job.model.kind) ? 1 : 3); ++c)
    kernels.to_roots(job.model, channels[c], width, prefetch[c]);
  if (job.metrics.flashes) kernels.add_channels(job.model, channels, width, pixels.channel_sums);
  return kernels.sum_light(job.model, channels, width, column_sums_.data(), pixels);
}

ChannelRows BandMeter::channel_rows() const {
  return {channels_[0].data(), channels_[1].data(), channels_[2].data()};
}

void BandMeter::count_luminances(const FrameJob& job, const RowSamples& samples,
                                 LightHistogram& histogram) {
  const MeterKernels& kernels = job.kernels;
  const PixelRows pixels{luminance_.data(), max_rgb_.data()};
  NitsRange range = kernels.to_bins(pixels.luminance, strip_.width, bins_.data());
  if (range.lowest < job.model.inexact_below_nits && range.highest > 0.0F &&
      kernels.remeasure_darkest(job.model, job.dense_conversion, samples, strip_, pixels)) {
    range = kernels.to_bins(pixels.luminance, strip_.width, bins_.data());
  }
  if (job.metrics.scaled || job.metrics.distribution)
    histogram.add(bins_.data(), strip_.width, range);
}

void BandMeter::add_spatial_sums(const FrameJob& job, int y, SpatialSums& sums) const {
  const int height = job.picture.region.height;
  const double tan_down = (y + 0.5 - height / 2.0) / (kViewingDistancePictureHeights * height);
  const double down = tan_down * tan_down;
  const ColumnWeights columns{tan_squared_across_.data(), in_centre_.data()};
  const float* luminance = luminance_.data();
  if (widest_tan_squared_ + down <= 1.0) {
    sums += job.kernels.weigh(luminance, strip_.width, columns, down);
    return;
  }
  // Only a picture six times as wide as it is high reaches past 45°.
  for (int i = 0; i < strip_.width; ++i) {
    const double weight =
        viewing_weight(std::max(columns.tan_squared[i] + down, smallest_tan_squared()));
    sums += {columns.in_centre[i] * luminance[i], weight * luminance[i], weight};
  }
}

void BandMeter::add_active_pixels(const FrameJob& job, RowSums& sums, WorkerTotals& totals) {
  const MeterKernels& kernels = job.kernels;
  const auto add_run = [&](int begin, int end) {
    if (begin == end) return;
    const ChannelRows roots{channels_[0].data() + begin, channels_[1].data() + begin,
                            channels_[2].data() + begin};
    const ChannelLight light =
        kernels.channel_light(job.model, roots, end - begin, max_rgb_.data());
    sums.active_max_rgb += light.max_rgb_sum;
    for (int c = 0; c < 3; ++c)
      totals.active_peak_nits[c] = std::max(totals.active_peak_nits[c], light.peaks[c]);
    const NitsRange range = kernels.to_bins(max_rgb_.data(), end - begin, bins_.data());
    totals.active_max_rgbs.add(bins_.data(), end - begin, range);
  };
  const int strip_left = strip_.x - job.picture.region.x;
  const int left = std::clamp(job.active_area.x - strip_left, 0, strip_.width);
  const int right = std::clamp(job.active_area.right() - strip_left, 0, strip_.width);
  if (right - left == strip_.width) return add_run(0, strip_.width);
  // In split order, the even pixels and the odd ones are a run each.
  add_run((left + 1) / 2, (right + 1) / 2);
  add_run(strip_.even_count() + left / 2, strip_.even_count() + right / 2);
}

}  // namespace hdrb
