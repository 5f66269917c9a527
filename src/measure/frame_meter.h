// Measures whole pictures on the vector kernels.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/worker_pool.h"
#include "measure/band_meter.h"
#include "measure/picture_change.h"

namespace hdrb {

class FrameMeter {
 public:
  // The pool must outlive the meter. Throws std::invalid_argument for an impossible display, or for
  // settings that do not go together.
  FrameMeter(const MeterConfig& config, WorkerPool& pool, InstructionSet set);
  FrameMeter(const FrameMeter&) = delete;
  FrameMeter& operator=(const FrameMeter&) = delete;
  ~FrameMeter();

  [[nodiscard]] const MeterConfig& config() const { return config_; }

  // The region must not be empty. The result is bit-identical for any size of pool.
  FrameLight measure(const Picture& picture);

  // With MetricOptions::flashes, the last picture's light for a FlashDetector.
  [[nodiscard]] std::span<const LightGrid> grids() const { return grids_.grids(); }

  // What the next picture's change is measured from. When new settings or a new signal need a new
  // meter, hand this on to it.
  [[nodiscard]] const std::optional<Thumbnail>& previous_picture() const { return previous_; }
  void set_previous_picture(const std::optional<Thumbnail>& previous);
  // Call after a seek, so that the next picture is not compared with the last one.
  void forget_previous_picture() { previous_.reset(); }

 private:
  struct Worker {
    Worker(const SampleKernels& samples, const RangeKernels& range)
        : meter(samples), range_meter(samples, range) {}

    BandMeter meter;
    RangeMeter range_meter;
    WorkerTotals totals;
  };

  WorkerTotals& measure_rows(const Picture& picture, std::span<const int> rows,
                             const MetricOptions& metrics, std::vector<RowSums>& sums);
  void clear_totals(const Region& region, const MetricOptions& metrics);
  void add_metrics(const Region& region, const WorkerTotals& totals, MetricValues& values);
  void find_edges(const Picture& picture, const WorkerTotals& totals, FrameLight& light);
  void measure_rows_near(const Picture& picture, const Margins& edges);
  void add_scene_statistics(const Picture& picture, FrameLight& light);
  [[nodiscard]] Region active_area(const Region& region) const;

  MeterConfig config_;
  WorkerPool& pool_;
  LightModel model_;
  MeterKernels kernels_;
  double dark_limit_nits_;
  std::optional<Matrix3> to_p3_;
  PictureGrids grids_;
  std::vector<std::unique_ptr<Worker>> workers_;
  std::optional<Thumbnail> previous_;
  Margins bars_;  // of the last picture; the scene statistics expect the next to have the same
  std::vector<RowSums> sums_;
  std::vector<RowSums> edge_sums_;
  std::vector<float> row_nits_;
  std::vector<float> column_nits_;
  std::vector<LightHistogram::Bin> bins_;
};

}  // namespace hdrb
