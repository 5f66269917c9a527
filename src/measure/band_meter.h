// One worker's pass over a band of rows.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "measure/brightest_pixels.h"
#include "measure/frame_light.h"
#include "measure/grid_gatherer.h"
#include "measure/kernel.h"
#include "measure/light_histogram.h"
#include "measure/range_meter.h"

namespace hdrb {

// Sums over one row, in nits. Each row has one writer, and the rows are added in a fixed order.
struct RowSums {
  double luminance = 0.0;
  double max_rgb = 0.0;
  double active_max_rgb = 0.0;  // within FrameJob::active_area
  SpatialSums spatial;
};

// What one worker gathers over its bands. Merging these does not depend on who took which band.
struct WorkerTotals {
  void merge(const WorkerTotals& other);

  float max_rgb_nits = 0.0F;
  // For each column, its highest mean of max(R, G, B) over a band. Each strip is in split order.
  std::vector<float> column_nits;
  LightHistogram luminances;
  BrightestPixels brightest;
  // These two are of FrameJob::active_area.
  std::array<float, 3> active_peak_nits{};
  LightHistogram active_max_rgbs;
  RangeTotals range;
  uint64_t outside_p3_px = 0;
};

struct FrameJob {
  const Picture& picture;
  const RgbConversion& conversion;
  const RgbConversion& dense_conversion;  // to the positions of the model's dense curve
  const LightModel& model;
  const MeterKernels& kernels;
  const MetricOptions& metrics;
  // These count from the corner of the picture's region.
  std::span<const int> rows;  // to be measured, from the top down
  Region active_area;         // for ST 2094-40
  std::span<RowSums> sums;    // one for every row of the region
  PictureGrids& grids;        // for flashes
  // From the model's units to nits in P3. Absent where no colour can be outside it.
  const std::optional<Matrix3>& to_p3;
};

class BandMeter {
 public:
  explicit BandMeter(const SampleKernels& kernels) : reader_(kernels) {}

  // Measures job.rows from index `begin` up to `end`. Adds to their sums, and to `totals`.
  void measure(const FrameJob& job, int begin, int end, WorkerTotals& totals);

 private:
  void begin_strip(const FrameJob& job, Strip strip);
  void weigh_columns(const Picture& picture);
  void measure_row(const FrameJob& job, int y, const std::array<PrefetchRuns, 3>& prefetch,
                   WorkerTotals& totals);
  RowLight sum_row(const FrameJob& job, const RowSamples& samples,
                   const std::array<PrefetchRuns, 3>& prefetch, const PixelRows& pixels);
  [[nodiscard]] ChannelRows channel_rows() const;
  void count_luminances(const FrameJob& job, const RowSamples& samples, LightHistogram& histogram);
  void add_spatial_sums(const FrameJob& job, int y, SpatialSums& sums) const;
  void add_active_pixels(const FrameJob& job, RowSums& sums, WorkerTotals& totals);

  BasicStripReader reader_;
  Strip strip_;
  std::array<FloatRow, 3> channels_;
  FloatRow column_sums_;
  // The rest are used only for the metrics.
  FloatRow luminance_;
  FloatRow max_rgb_;
  FloatRow selected_;
  std::vector<int32_t> bins_;
  FloatRow tan_squared_across_;
  FloatRow in_centre_;
  double widest_tan_squared_ = 0.0;
  GridGatherer grid_;
};

}  // namespace hdrb
