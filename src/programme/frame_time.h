// When a frame is, by each clock that it may have.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>

#include "programme/cue.h"

namespace hdrb {

constexpr uint64_t kNoTime = std::numeric_limits<uint64_t>::max();
constexpr double kNsPerSecond = 1e9;

constexpr double to_seconds(uint64_t time_ns) {
  return static_cast<double>(time_ns) / kNsPerSecond;
}

inline uint64_t to_ns(double seconds) {
  constexpr double kLongestNs = 1.8e19;  // just inside 64 bits
  return static_cast<uint64_t>(std::clamp(std::round(seconds * kNsPerSecond), 0.0, kLongestNs));
}

// The margin absorbs rounding, so that 25 frames of 0.04 s count as a full second.
constexpr bool lasts(double duration_s, double least_s) {
  return duration_s * (1.0 + 1e-6) >= least_s;
}

struct FrameTime {
  uint64_t timestamp_ns = kNoTime;
  uint64_t stream_time_ns = kNoTime;
  uint64_t running_time_ns = kNoTime;
  uint64_t duration_ns = kNoTime;
  std::string timecode{};     // as 10:00:03:12, with ';' for drop-frame; empty if there is none
  uint64_t utc_ns = kNoTime;  // since 1970; only from a live source
  bool corrupt = false;       // the decoder flagged the frame as damaged
  uint64_t lost_frames = 0;   // that could not be decoded, between a file's start and this frame
  std::optional<Cue> cue{};   // an item begins with this frame

  bool operator==(const FrameTime&) const = default;
};

// Where in a programme something happened.
struct Place {
  uint64_t frame = 0;
  uint64_t stream_time_ns = kNoTime;
  // Equal to the stream time until that jumps back; this one always keeps increasing.
  double position_s = 0.0;
  std::string timecode{};
  uint64_t utc_ns = kNoTime;
  uint64_t earlier_streams_ns = 0;  // how long they played, where streams are joined as by concat

  [[nodiscard]] uint64_t time_ns() const {
    return stream_time_ns != kNoTime ? earlier_streams_ns + stream_time_ns : to_ns(position_s);
  }
};

// Whether both times are known, and the second is at least 1 ms after the first.
constexpr bool is_usable_step(uint64_t before_ns, uint64_t now_ns) {
  constexpr uint64_t kShortestStepNs = 1'000'000;
  return now_ns != kNoTime && now_ns > before_ns && now_ns - before_ns >= kShortestStepNs;
}

}  // namespace hdrb
