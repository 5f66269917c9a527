// The monitor's meter, which outlives each connection. Its findings become lines and counters.
#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "engine/meter.h"
#include "input/time/monotonic.h"
#include "tool/monitor/channel_status.h"
#include "tool/monitor/feed_clock.h"
#include "tool/monitor/journal.h"

namespace hdrb {

// Its methods may be called from any thread.
class Channel final : private MeterHost {
 public:
  // Throws std::runtime_error, as for a log that cannot be written.
  Channel(std::string source_name, const MeterSettings& settings, Journal& journal);

  // The running time, which goes on through an outage.
  [[nodiscard]] int64_t now_ns() const { return monotonic_ns() - start_ns_; }
  [[nodiscard]] ChannelStatus status() const;

  // `time_ns` is the running time at which it aired. Throws std::invalid_argument for video that
  // cannot be measured.
  void measure(VideoFrame frame, int64_t time_ns, const FeedClock& clock);
  void note_skipped(uint64_t frames);
  void warn(const Warning& warning) override;
  // Call this several times a second.
  void check_for_silence();
  // Closes the log with its summary. Later frames are ignored.
  void close();

 private:
  LogHeader log_header() override { return {.source = source_name_}; }
  std::optional<bool> is_live() override { return true; }

  // With both locks held.
  void note_frame(const FrameResult& frame, bool may_be_left_over);
  void note_events(const Events& events);
  void note(const JumpStart& start);
  void note(const Jump& jump);
  void note(const Breach& breach);
  void note(const Gap& gap);
  void note(const Junction& junction);
  void note(const Place& /*other_event*/) {}

  const std::string source_name_;
  const int64_t start_ns_ = monotonic_ns();
  Journal& journal_;

  std::mutex measuring_mutex_;  // guards these
  Meter meter_{*this};
  std::optional<Conditions> conditions_;
  std::string signal_;
  Reading reading_;
  bool is_closed_ = false;

  mutable std::mutex status_mutex_;  // guards these, and is never held for long
  ChannelStatus status_;
  int64_t down_at_ns_ = 0;
};

}  // namespace hdrb
