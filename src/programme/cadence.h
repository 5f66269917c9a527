// The frame rate f that TIL uses, frame by frame.
#pragma once

#include <cstdint>
#include <limits>

namespace hdrb {

constexpr uint64_t kNoTime = std::numeric_limits<uint64_t>::max();
constexpr double kNsPerSecond = 1e9;

struct FrameTime {
  uint64_t timestamp_ns = kNoTime;
  uint64_t stream_time_ns = kNoTime;
  uint64_t running_time_ns = kNoTime;
  uint64_t duration_ns = kNoTime;

  bool operator==(const FrameTime&) const = default;
};

// Whether two frames' times tell how far apart they are: both known, and 1 ms or more forward.
constexpr bool is_usable_step(uint64_t before_ns, uint64_t now_ns) {
  constexpr uint64_t kShortestStepNs = 1'000'000;
  return now_ns != kNoTime && now_ns > before_ns && now_ns - before_ns >= kShortestStepNs;
}

class Cadence {
 public:
  static constexpr double kFallbackHz = 25.0;

  struct Rate {
    double hz;
    bool guessed;  // the stream gave nothing usable
  };

  // A rate of 0 is unknown. `forced_hz` is the user's, and overrides everything.
  Rate next(const FrameTime& time, double caps_hz, double forced_hz);

 private:
  uint64_t previous_ns_ = kNoTime;
  double last_hz_ = 0.0;
  bool started_ = false;
};

}  // namespace hdrb
