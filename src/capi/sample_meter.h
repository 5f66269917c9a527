// The Meter for a program that has no framework: it takes plain samples and tags, and keeps events
// and warnings until they are asked for. The C library and the Python module are both made of it.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "capi/hdrbrightness.h"
#include "capi/sample_view.h"
#include "engine/meter.h"

namespace hdrb {

// For one thread at a time. It throws std::invalid_argument for what the caller got wrong, and
// std::runtime_error if the log cannot be written.
class SampleMeter final : private MeterHost {
 public:
  static constexpr size_t kMaxWaiting = 4096;

  void set(std::string_view property, const std::string& value);
  // Checks the settings together, and opens the log. The first picture does it otherwise.
  void start();
  void set_tags(const HdrbTags& tags);
  // The next picture begins an item.
  void mark_junction(const std::string& name) { cue_ = Cue{.id = name}; }
  // A negative time or duration is unknown.
  void feed(const Samples& samples, int64_t time_ns, int64_t duration_ns);
  [[nodiscard]] const Reading& last_reading() const;

  std::optional<Event> next_event();
  std::optional<Warning> next_warning();

  [[nodiscard]] Summary summary() const { return meter_.summary(); }
  Summary end_programme();
  void finish();
  void reset();

 private:
  void warn(const Warning& warning) override;
  void keep(const Events& events);

  MeterSettings settings_;
  HdrbTags tags_{};
  bool has_started_ = false;
  bool has_finished_ = false;
  bool has_lost_events_ = false;
  std::optional<Cue> cue_;
  std::optional<Reading> last_reading_;
  std::deque<Event> events_;
  std::deque<Warning> warnings_;
  Meter meter_{*this};
};

}  // namespace hdrb
