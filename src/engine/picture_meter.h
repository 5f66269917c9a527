// Measures each picture's light by the current settings. For one thread.
#pragma once

#include <memory>
#include <optional>

#include "base/worker_pool.h"
#include "engine/measuring_plan.h"
#include "pixels/instruction_set.h"

namespace hdrb {

class FlashMeter;
class FrameMeter;

// Its functions throw std::invalid_argument for what cannot be measured.
class PictureMeter {
 public:
  explicit PictureMeter(const MeterSettings& settings);
  PictureMeter(const PictureMeter&) = delete;
  PictureMeter& operator=(const PictureMeter&) = delete;
  ~PictureMeter();

  void change_settings(const MeterSettings& settings);
  // Adds to `warnings` those that have not been given yet.
  FrameLight measure(const VideoFrame& frame, std::vector<Warning>& warnings);
  void forget_previous_picture();

  // These two are of the last picture measured.
  [[nodiscard]] const MeterSettings& settings() const { return plan_.settings; }
  [[nodiscard]] const Conditions& conditions() const { return plan_.conditions; }

 private:
  void follow(const FrameShape& shape, std::vector<Warning>& warnings);

  InstructionSet instruction_set_ = chosen_instruction_set();
  MeterSettings wanted_;
  std::optional<FrameShape> planned_shape_;  // nothing when the plan is out of date
  MeasuringPlan plan_;
  bool is_playing_ = false;
  std::optional<WorkerPool> pool_;
  std::unique_ptr<FrameMeter> meter_;
  std::unique_ptr<FlashMeter> flashes_;  // it outlasts a change of signal or of size
};

}  // namespace hdrb
