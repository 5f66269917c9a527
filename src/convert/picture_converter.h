// Converts whole pictures to PQ or HLG.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/worker_pool.h"
#include "convert/band_converter.h"
#include "convert/conversion.h"

namespace hdrb {

class PictureConverter {
 public:
  // The pool must outlive the converter.
  PictureConverter(const Conversion& conversion, WorkerPool& pool, InstructionSet set);

  [[nodiscard]] const Conversion& conversion() const { return conversion_; }

  // The two regions have the same size. The result is the same for any size of pool.
  void convert(const Picture& source, double gain_stops, const WritablePicture& destination);

 private:
  const LightModel& model_for(double gain_stops);

  Conversion conversion_;
  WorkerPool& pool_;
  InstructionSet set_;
  SignalCurve curve_;
  LightModel model_;
  std::optional<LightModel> model_for_shadows_;
  std::vector<std::unique_ptr<BandConverter>> workers_;
};

}  // namespace hdrb
