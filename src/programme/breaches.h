// Checks frames and jumps against the user's limits.
#pragma once

#include <optional>
#include <vector>

#include "programme/active_picture.h"
#include "programme/events.h"

namespace hdrb {

// How the warning about a limit that cannot be checked begins.
constexpr std::string_view kUncheckedLimit = "A limit is not checked:";

class BreachTracker {
 public:
  // Call it once the frame's jumps and shots are among its events. Adds events, alarms and warnings
  // to it. `jumps` are the steps and ramps in progress.
  void feed(FrameResult& frame, const Conditions& conditions,
            const std::vector<const Jump*>& jumps);
  // Each item has bars of its own. `events` must hold the shot that has just been ended.
  void end_item(Events& events);
  // Ends the breaches that are in progress. `events` must hold the jumps and the shot that have
  // just been ended.
  void finish(Events& events);

 private:
  struct Check {
    Limit limit;
    std::optional<Breach> breach{};  // in progress
    std::vector<Breach> of_jumps{};  // in progress, for the `jump` limit
    std::optional<uint64_t> last_frame_outside{};
    bool begin_reported = false;
    bool has_warned = false;

    // It warns again if the fault clears and then returns.
    void warn_once(const std::optional<Warning>& warning, FrameResult& frame);
  };

  void follow_limits(const Limits& limits, Events& events);
  std::optional<double> value_for(const Limit& limit, const Reading& reading,
                                  const Conditions& conditions);
  void check_frame(Check& check, FrameResult& frame, const Conditions& conditions);
  void check_ended_shots(const Check& check, Events& events) const;
  void end_breach(Check& check, double last_frame_s, Events& events) const;
  static void report_begin(Check& check, double duration_s, Events& events);
  static void check_open_jumps(Check& check, const std::vector<const Jump*>& jumps,
                               FrameResult& frame);
  static void check_ended_jumps(Check& check, Events& events);

  Limits limits_;
  std::vector<Check> checks_;
  ActivePicture bars_;
  DeclaredLight declared_;
  double hold_s_ = 0.0;
  double previous_shown_s_ = 0.0;
};

}  // namespace hdrb
