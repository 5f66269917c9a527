// Maps whole pictures to a target display.
#pragma once

#include <memory>
#include <vector>

#include "base/worker_pool.h"
#include "display/band_mapper.h"
#include "pixels/strip.h"

namespace hdrb {

class DisplayMapper {
 public:
  // The pool must outlive the mapper. Throws std::invalid_argument for an impossible target.
  DisplayMapper(const MapConfig& config, WorkerPool& pool, InstructionSet set)
      : config_(config),
        tables_(config, register_curve_shape(set)),
        pool_(pool),
        workers_(pool.size()) {
    for (auto& worker : workers_)
      worker = std::make_unique<BandMapper>(map_kernels(set, tables_.model));
  }

  [[nodiscard]] const MapConfig& config() const { return config_; }

  // The result is the same for any size of pool.
  void map(const Picture& source, const OutputPicture& destination) {
    const RgbConversion conversion(source, tables_.source, Method::full, tables_.model.scale);
    const MapJob job{source, conversion, tables_, config_.target.signal, destination};
    pool_.run(band_count(source), [&](int worker, int band) { workers_[worker]->map(job, band); });
  }

 private:
  MapConfig config_;
  MapTables tables_;
  WorkerPool& pool_;
  std::vector<std::unique_ptr<BandMapper>> workers_;
};

}  // namespace hdrb
