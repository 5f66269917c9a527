// Makes one timeline of a broadcast clock, which wraps and can jump. Real holes stay.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "hdrvideosrc/ffmpeg.h"

namespace hdrb {

// A step of a clock with this many bits, by the shorter way round.
int64_t clock_step(int64_t from, int64_t to, int bits);

// When a packet is decoded, or else shown. AV_NOPTS_VALUE if it has no time.
inline int64_t decode_time(const AVPacket& packet) {
  return packet.dts != AV_NOPTS_VALUE ? packet.dts : packet.pts;
}

class PacketClock {
 public:
  // On a live source, call this before each adjust(), with how long the packet was waited for.
  // Waits that recur without an outage, as for the next segment, are not counted as one.
  void note_wait(int64_t wait_ns, bool waits_recur);
  // Rewrites the packet's times. Returns whether the clock jumped. The frames then go straight on
  // or, on a live source, after the time for which it was silent.
  bool adjust(AVPacket& packet, const AVStream& stream, bool new_track);

 private:
  [[nodiscard]] int64_t silence_ns() const;

  std::optional<int64_t> last_clock_;  // as the source gave it
  // In the stream's time base, on our timeline.
  int64_t first_time_ = 0;
  int64_t last_time_ = 0;
  int64_t latest_pts_ = 0;
  int64_t period_ = 0;

  std::optional<int64_t> start_us_;  // on the monotonic clock, for a live source
  // The demuxer gives the last packets before an outage only after it, so several are kept.
  std::array<int64_t, 6> recent_waits_ns_{};
  int64_t usual_wait_ns_ = 0;
};

}  // namespace hdrb
