#include "input/time/packet_clock.h"

#include <algorithm>
#include <utility>

#include "input/time/monotonic.h"
#include "input/trace.h"

namespace hdrb {
namespace {

constexpr int64_t kShortestOutageNs = 500 * kMillisecondNs;
constexpr int64_t kLongestReorderNs = 500 * kMillisecondNs;

}  // namespace

int64_t clock_step(int64_t from, int64_t to, int bits) {
  const int spare_bits = 64 - std::clamp(bits, 1, 64);
  return static_cast<int64_t>((static_cast<uint64_t>(to) - static_cast<uint64_t>(from))
                              << spare_bits) >>
         spare_bits;
}

void PacketClock::note_wait(int64_t wait_ns, int64_t longest_lead_ns) {
  longest_lead_ns_ = longest_lead_ns;
  std::shift_left(recent_waits_ns_.begin(), recent_waits_ns_.end(), 1);
  recent_waits_ns_.back() = wait_ns;
}

int64_t PacketClock::outage_ns() const {
  const int64_t wait_ns = std::ranges::max(recent_waits_ns_);
  return wait_ns > kShortestOutageNs ? wait_ns : 0;
}

bool PacketClock::adjust(AVPacket& packet, const AVStream& stream, bool new_track) {
  const int64_t clock = decode_time(packet);
  if (clock == AV_NOPTS_VALUE) return false;
  const auto in_ns = [&](int64_t ticks) {
    return av_rescale_q(ticks, stream.time_base, kNanosecond);
  };
  const auto lead_ns = [&](int64_t ticks) { return av_sat_sub64(in_ns(ticks), monotonic_ns()); };
  const int64_t pts_lead =
      packet.pts != AV_NOPTS_VALUE ? clock_step(clock, packet.pts, stream.pts_wrap_bits) : 0;
  int64_t time = clock;
  bool jumped = false;
  if (const std::optional<int64_t> before = std::exchange(last_clock_, clock)) {
    const int64_t step = clock_step(*before, clock, stream.pts_wrap_bits);
    const int64_t step_ns = in_ns(step);
    time = av_sat_add64(last_time_, step);
    const bool repeats_time =
        (packet.flags & AV_PKT_FLAG_KEY) != 0 && step < 0 && time + pts_lead <= latest_pts_;
    const bool outruns_real_time = longest_lead_ns_ && step_ns > outage_ns() + *longest_lead_ns_ &&
                                   lead_ns(time) > av_sat_add64(usual_lead_ns_, *longest_lead_ns_);
    const bool hides_outage =
        new_track && outage_ns() > std::max<int64_t>(step_ns, 0) + kShortestOutageNs;
    jumped = step_ns < -kLongestReorderNs || repeats_time || outruns_real_time || hides_outage;
    if (jumped) {
      const int64_t gap = av_rescale_q(outage_ns(), kNanosecond, stream.time_base);
      time = latest_pts_ + std::max(period_, gap) - pts_lead;
      trace_reading("the clock jumps by {} ms, after an outage of {} ms", step_ns / kMillisecondNs,
                    outage_ns() / kMillisecondNs);
    }
    if (jumped || step_ns > kShortestOutageNs) {
      recent_waits_ns_ = {};
    } else if (step > 0) {
      period_ = step;
    }
    // It sinks by a little at each packet, and so follows a sender whose clock is slow.
    usual_lead_ns_ = std::max(lead_ns(time), av_sat_sub64(usual_lead_ns_, kMillisecondNs / 10));
  } else {
    latest_pts_ = time;
    usual_lead_ns_ = lead_ns(time);
  }
  if (packet.duration > 0) period_ = packet.duration;
  last_time_ = time;
  latest_pts_ = std::max(latest_pts_, time + pts_lead);
  if (packet.dts != AV_NOPTS_VALUE) packet.dts = time;
  if (packet.pts != AV_NOPTS_VALUE) packet.pts = time + pts_lead;
  return jumped;
}

}  // namespace hdrb
