// The hdrbrightness element: buffers into a Meter, and its results into meta and messages.
// gsthdrbrightness.cpp has the GObject boilerplate.
#pragma once

#include <mutex>
#include <optional>

#include "common/video_stream.h"
#include "engine/meter.h"
#include "hdrbrightness/meter_properties.h"
#include "hdrbrightness/upstream.h"
#include "programme/interval.h"

namespace hdrb {

class MeterElement final : private MeterHost {
 public:
  explicit MeterElement(GstBaseTransform* element) : element_(element), upstream_(element) {}

  SharedSettings<MeterProperties> properties;

  // From state changes, while no data flows.
  bool start();
  void stop();

  // From the streaming thread.
  void set_caps(const GstCaps* caps);
  void note_new_stream() { upstream_.note_new_stream(); }
  // Takes the cue from an hdr-cue event, and ignores any other event.
  void note_cue(GstEvent* event);
  // False if it has posted an error.
  bool process(GstBuffer* buffer);
  void end_stream();

  // From any thread.
  void restart(Restart cause);
  void end_programme();
  void begin_item(const char* name);
  [[nodiscard]] StructurePtr summary() const;

 private:
  void warn(const Warning& warning) override;
  LogHeader log_header() override { return {.source = upstream_.uri()}; }
  std::optional<bool> is_live() override { return upstream_.ask_if_live(); }
  bool is_stopping() override;
  bool log_failed(const std::string& cause) override;

  std::optional<Cue> take_cue();
  void update_conditions();
  void post_frame(const FrameResult& frame);
  Interval take_interval();
  void post_interval(const Interval& interval) const;
  void post_end(const ProgrammeEnding& end) const;
  void post_events(const Events& events) const;
  void post(const char* name, const Fields& fields) const;

  GstBaseTransform* element_;
  Upstream upstream_;
  Meter meter_{*this};
  MeterProperties current_;  // the streaming thread's copy
  uint64_t current_revision_ = 0;
  std::optional<VideoStream> stream_;
  std::optional<Conditions> conditions_;
  StructurePtr conditions_structure_;  // the same, for the meta
  bool log_has_failed_ = false;

  std::mutex mutex_;  // guards the rest
  Interval interval_;
  // These two are for the next frame.
  std::optional<Cue> stream_cue_;
  std::optional<std::string> item_name_;
};

}  // namespace hdrb
