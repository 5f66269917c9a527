// Turns MPEG timestamps, which wrap and can jump, into one continuous timeline. Real gaps are kept.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "input/ffmpeg.h"

namespace hdrb {

// The signed difference between two readings of a clock that wraps at this many bits.
int64_t clock_step(int64_t from, int64_t to, int bits);

class PacketClock {
 public:
  // On a live source, call this before each adjust(), with how long the packet was waited for.
  void note_wait(int64_t wait_ns, int64_t longest_lead_ns);
  // Rewrites the packet's times. Returns whether the clock jumped. After a jump the timeline
  // continues without a gap or, on a live source, with a gap as long as the outage.
  bool adjust(AVPacket& packet, const AVStream& stream, bool new_track);

 private:
  [[nodiscard]] int64_t outage_ns() const;

  std::optional<int64_t> last_clock_;  // as the source gave it
  // In the stream's time base, on our timeline.
  int64_t last_time_ = 0;
  int64_t latest_pts_ = 0;
  int64_t period_ = 0;

  std::optional<int64_t> longest_lead_ns_;  // for a live source
  // The most that our timeline has lately been ahead of the monotonic clock.
  int64_t usual_lead_ns_ = 0;
  // The demuxer gives the last packets before an outage only after it, so several are kept.
  std::array<int64_t, 6> recent_waits_ns_{};
};

}  // namespace hdrb
