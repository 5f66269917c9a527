// Checks frames and jumps against the user's limits.
#pragma once

#include <optional>
#include <vector>

#include "programme/events.h"

namespace hdrb {

// How the warning about a limit that cannot be checked begins.
constexpr std::string_view kUncheckedLimit = "A limit is not checked:";

class BreachTracker {
 public:
  // Call it once the frame's jumps are among its events. Adds events, alarms and warnings to it.
  // `brighter` is the brighter jump in progress. A darker one is checked only when it ends, because
  // until then it may yet reach black.
  void feed(FrameResult& frame, const Conditions& conditions, const std::optional<Jump>& brighter);
  // Ends the breaches that are in progress. `events` must hold the jumps that have just been ended.
  void finish(Events& events);

 private:
  struct Check {
    Limit limit;
    std::optional<Breach> breach{};  // in progress
    bool begin_reported = false;
    bool has_warned = false;

    // It warns again if the fault clears and then returns.
    void warn_once(const std::optional<Warning>& warning, FrameResult& frame);
  };

  void follow_limits(const Limits& limits, Events& events);
  void check_frame(Check& check, FrameResult& frame, const DeclaredLight& declared) const;
  void end_breach(Check& check, double last_frame_s, Events& events) const;
  static void report_begin(Check& check, double duration_s, Events& events);
  static void check_ended_jumps(Check& check, Events& events);

  Limits limits_;
  std::vector<Check> checks_;
  double hold_s_ = 0.0;
  double previous_shown_s_ = 0.0;
};

}  // namespace hdrb
