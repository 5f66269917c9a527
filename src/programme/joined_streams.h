// Keeps time through streams that are played one after another, as by concat. Each one's stream
// time starts again, while running time goes on.
#pragma once

#include "programme/frame_time.h"

namespace hdrb {

class JoinedStreams {
 public:
  // For each frame in turn: what to add to its stream time.
  uint64_t earlier_ns(const FrameTime& time) {
    // In reverse play stream time goes back too, but only by a frame.
    constexpr uint64_t kLongestFrameNs = 500'000'000;
    const uint64_t now_ns = time.stream_time_ns;
    const bool starts_again = stream_time_ns_ != kNoTime && now_ns <= stream_time_ns_ &&
                              (now_ns == 0 || stream_time_ns_ - now_ns > kLongestFrameNs);
    if (starts_again && is_usable_step(running_time_ns_, time.running_time_ns))
      earlier_ns_ += stream_time_ns_ - now_ns + (time.running_time_ns - running_time_ns_);
    stream_time_ns_ = now_ns;
    running_time_ns_ = time.running_time_ns;
    return earlier_ns_;
  }

 private:
  uint64_t earlier_ns_ = 0;
  uint64_t stream_time_ns_ = kNoTime;
  uint64_t running_time_ns_ = kNoTime;
};

}  // namespace hdrb
