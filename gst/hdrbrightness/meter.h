// The behaviour of the hdrbrightness element. gsthdrbrightness.cpp has its GObject boilerplate.
#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "hdrbrightness/buffer_meter.h"
#include "hdrbrightness/element_log.h"
#include "hdrbrightness/upstream.h"
#include "programme/interval.h"
#include "programme/programme.h"

namespace hdrb {

class Meter {
 public:
  explicit Meter(GstBaseTransform* element) : element_(element), upstream_(element) {}

  SharedSettings<MeterSettings> settings;

  // From state changes, while no data flows.
  bool start();
  void stop();

  // From the streaming thread.
  void set_caps(const GstCaps* caps);
  void note_new_stream() { upstream_.note_new_stream(); }
  // False if it has posted an error.
  bool process(GstBuffer* buffer);
  void end_stream();

  // From any thread.
  void restart(Restart cause);
  void end_programme();
  [[nodiscard]] StructurePtr summary() const;

 private:
  struct Outcome {
    FrameResult frame;
    std::optional<Interval> full_interval{};
  };

  void update_conditions();
  void start_log_file_if_due(const FrameTime& time, bool may_be_live);
  Outcome add_frame(FrameLight light, const FrameTime& time, const std::vector<Warning>& warnings);
  void post(const char* name, const Fields& fields) const;
  void post_events(const Events& events) const;

  GstBaseTransform* element_;
  Upstream upstream_;
  std::optional<BufferMeter> buffer_meter_;
  std::optional<Conditions> conditions_;
  StructurePtr conditions_structure_;  // the same, for the meta
  std::atomic<bool> has_restarted_ = false;

  mutable std::mutex mutex_;  // guards the rest; never held while posting or measuring
  Programme programme_;
  Interval interval_;
  std::unique_ptr<ElementLog> log_;
};

}  // namespace hdrb
