// What hdrbrightness does, apart from being a GObject.
#pragma once

#include <mutex>
#include <optional>

#include "hdrbrightness/buffer_meter.h"
#include "hdrbrightness/element_log.h"
#include "programme/interval.h"

namespace hdrb {

class Meter {
 public:
  explicit Meter(GstBaseTransform* element) : element_(element) {}

  SharedSettings<MeterSettings> settings;

  // Around the stream.
  bool start();
  void stop();

  // From the streaming thread.
  void set_caps(const GstCaps* caps) { buffer_meter_.value().set_caps(caps); }
  void process(GstBuffer* buffer);
  void end_stream();

  // From any thread.
  void restart(Restart cause);
  void end_programme();
  [[nodiscard]] StructurePtr summary() const;

 private:
  struct Outcome {
    FrameResult step;
    std::optional<Interval> full_interval{};
  };

  Outcome record(FrameLight light, const FrameTime& time, const std::vector<Warning>& warnings);
  void post(const char* name, const Fields& fields) const;

  GstBaseTransform* element_;
  std::optional<BufferMeter> buffer_meter_;
  std::optional<Conditions> conditions_;  // as last logged
  StructurePtr conditions_structure_;

  mutable std::mutex mutex_;  // guards the rest; never held while posting or measuring
  Programme programme_;
  Interval interval_;
  std::unique_ptr<ElementLog> log_;
};

}  // namespace hdrb
