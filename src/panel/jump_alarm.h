// Decides whether the jump in progress is worth an alarm.
#pragma once

#include <optional>

#include "programme/reading.h"

namespace hdrb {

// Steps and ramps raise it; a dip to black and an opening do not. A fade to black begins as a
// darker step or ramp, so a darker jump raises the alarm only once IL has stopped falling.
class JumpAlarm {
 public:
  void feed(const std::optional<Reading>& reading, double duration_s) {
    constexpr double kLeastFallStops = 0.1;
    constexpr double kSettleS = 0.25;
    if (!reading || !reading->alarms.jump_kind || !is_step_or_ramp(*reading->alarms.jump_kind)) {
      *this = {};
    } else if (reading->alarms.jump_peak_stops > 0.0) {
      *this = {};
      is_raised_ = true;
    } else if (!lowest_il_ || reading->il < *lowest_il_ - kLeastFallStops) {
      is_raised_ = is_raised_ && lowest_il_;
      lowest_il_ = reading->il;
      settled_s_ = 0.0;
    } else {
      settled_s_ += duration_s;
      is_raised_ = is_raised_ || settled_s_ >= kSettleS;
    }
  }

  [[nodiscard]] bool is_raised() const { return is_raised_; }

 private:
  bool is_raised_ = false;
  std::optional<double> lowest_il_;  // of the darker jump in progress
  double settled_s_ = 0.0;
};

}  // namespace hdrb
