// Measures whole pictures on the vector kernel.
#pragma once

#include <memory>
#include <vector>

#include "base/worker_pool.h"
#include "measure/kernel.h"

namespace hdrb {

class FrameMeter {
 public:
  // The pool must outlive the meter. Throws std::invalid_argument for an impossible display.
  FrameMeter(const MeterConfig& config, WorkerPool& pool, InstructionSet set);

  [[nodiscard]] const MeterConfig& config() const { return config_; }

  // The region must not be empty. The result is bit-identical for any size of pool.
  FrameLight measure(const Picture& picture);
  // After a seek: the next picture follows no other.
  void forget_previous_picture() {}

 private:
  struct Worker {
    std::unique_ptr<BandMeter> kernel;
    WorkerTotals totals;
  };

  void clear(const Picture& picture);
  WorkerTotals& merge_workers();
  std::optional<Margins> dark_edges(const Picture& picture, const WorkerTotals& totals);
  MetricValues metrics(const Region& region, const RowSums& sums, const WorkerTotals& totals);

  MeterConfig config_;
  WorkerPool& pool_;
  LightModel model_;
  double dark_limit_nits_;
  std::vector<Worker> workers_;
  std::vector<RowSums> rows_;
  std::vector<double> band_max_rgb_sums_;
  std::vector<float> row_nits_;
  std::vector<float> column_nits_;
  std::vector<LuminanceHistogram::Bin> bins_;
};

}  // namespace hdrb
