// From a buffer to its light. It belongs to the streaming thread.
#pragma once

#include <optional>

#include "common/video_stream.h"
#include "hdrbrightness/meter_settings.h"
#include "measure/frame_meter.h"

namespace hdrb {

// Its functions throw std::invalid_argument for what cannot be measured.
class BufferMeter {
 public:
  explicit BufferMeter(InstructionSet instruction_set) : instruction_set_(instruction_set) {}

  void set_caps(const GstCaps* caps);

  // Follows the caps and the settings. Returns the warnings that have not been given yet.
  std::vector<Warning> update(const SharedSettings<MeterSettings>& shared);

  FrameLight measure(GstBuffer* buffer);

  [[nodiscard]] const MeterSettings& settings() const { return settings_; }
  // Of the last buffer measured.
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }

 private:
  std::vector<double> usable_percentiles(std::vector<Warning>& warnings);

  InstructionSet instruction_set_;
  std::optional<VideoStream> stream_;
  MeterSettings settings_;
  uint64_t settings_revision_ = 0;
  Conditions conditions_;
  std::optional<Warning> last_warning_;
  std::string refused_percentiles_;
  std::optional<WorkerPool> pool_;
  std::optional<FrameMeter> meter_;
};

}  // namespace hdrb
