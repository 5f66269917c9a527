// Measures a buffer by the current caps and settings. Only the streaming thread uses it.
#pragma once

#include <optional>

#include "common/video_stream.h"
#include "hdrbrightness/meter_settings.h"
#include "measure/frame_meter.h"

namespace hdrb {

// Its functions throw std::invalid_argument for what cannot be measured.
class BufferMeter {
 public:
  // A typing error in the settings throws here, so that it stops the start and not the stream.
  BufferMeter(InstructionSet instruction_set, const MeterSettings& settings);

  void set_caps(const GstCaps* caps);

  // Follows the caps and the settings. Returns the warnings that have not been given yet.
  std::vector<Warning> update(const SharedSettings<MeterSettings>& shared);

  FrameLight measure(GstBuffer* buffer);
  void forget_previous_picture();

  [[nodiscard]] const MeterSettings& settings() const { return settings_; }
  // Of the last buffer measured.
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }

 private:
  // A string property's current text, and the last valid value that was parsed from it.
  template <class Value>
  struct Parsed {
    std::string text;
    Value value;
  };

  [[nodiscard]] MeterConfig config_for(const Signal& signal) const;
  [[nodiscard]] Limits usable_limits(const std::string& text) const;

  InstructionSet instruction_set_;
  std::optional<VideoStream> stream_;
  MeterSettings settings_;
  uint64_t settings_revision_ = 0;
  Parsed<std::vector<double>> percentiles_;
  Parsed<Limits> limits_;
  Conditions conditions_;
  std::optional<Warning> last_warning_;
  std::optional<WorkerPool> pool_;
  std::optional<FrameMeter> meter_;
};

}  // namespace hdrb
