// Finds the frame rate f that TIL uses, and any gaps or missing frames, from the frames' times.
#pragma once

#include <optional>

#include "programme/frame_time.h"

namespace hdrb {

class Cadence {
 public:
  static constexpr double kFallbackHz = 25.0;
  static constexpr double kStillHz = 25.0;  // a still counts as its picture repeated at this rate

  struct Timing {
    double hz = kFallbackHz;
    bool guessed = false;  // the stream gave nothing usable
    double shown_s = 0.0;  // how long this frame stays on the screen
    uint64_t repeats = 1;  // more than 1 for a still
    double step_s = 0.0;   // since the frame before began, leaving out a gap
    // What came between the frame before and this one.
    uint64_t gap_ns = 0;
    uint64_t missing_frames = 0;
    bool follows_break = false;
  };

  // A rate of 0 is unknown. `forced_hz` is the user's, and overrides everything.
  Timing next(const FrameTime& time, double caps_hz, double forced_hz);

  // The next frame's times are on another clock, and it comes after a gap of this length.
  void note_break(uint64_t gap_ns) { break_ns_ = gap_ns; }

 private:
  void find_hole(const FrameTime& time, Timing& timing) const;
  [[nodiscard]] std::optional<double> known_rate_hz(const FrameTime& time, double caps_hz,
                                                    const Timing& timing) const;

  uint64_t previous_running_time_ns_ = kNoTime;
  uint64_t previous_timestamp_ns_ = kNoTime;
  double previous_covers_s_ = 0.0;  // 0 is unknown
  double previous_fixed_hz_ = 0.0;  // 0 unless the caps have a fixed rate
  bool previous_was_still_ = false;
  double last_hz_ = 0.0;
  std::optional<uint64_t> break_ns_;
  bool started_ = false;
};

}  // namespace hdrb
