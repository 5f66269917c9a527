#include "tool/monitor/feed_clock.h"

#include <algorithm>

namespace hdrb {
namespace {

constexpr int64_t kOneMsNs = 1'000'000;
constexpr int64_t kOneSecondNs = 1000 * kOneMsNs;
constexpr int64_t kDownAfterNs = 3 * kOneSecondNs;
constexpr int64_t kLongestSegmentNs = 30 * kOneSecondNs;
// Long enough to tell whether late frames are catching up, or staying late.
constexpr int64_t kSettlingNs = 400 * kOneMsNs;

}  // namespace

void FeedClock::connect(Delivery delivery) {
  if (connection_.last) earlier_wait_ns_ = longest_wait_ns();
  connection_ = {.delivery = delivery};
}

int64_t FeedClock::longest_lead_ns() const {
  return connection_.delivery == Delivery::recording  ? 0
         : connection_.delivery == Delivery::segments ? kLongestSegmentNs
                                                      : kDownAfterNs;
}

// A player that finds no new segment looks again after half of one (RFC 8216, 6.3.4).
int64_t FeedClock::longest_silence_ns() const { return kDownAfterNs + longest_wait_ns() * 3 / 2; }

int64_t FeedClock::longest_wait_ns() const {
  return std::max(connection_.windows[0].longest_wait_ns, connection_.windows[1].longest_wait_ns);
}

int64_t FeedClock::least_lag_ns() const {
  return std::min(connection_.windows[0].least_lag_ns, connection_.windows[1].least_lag_ns);
}

std::optional<int64_t> FeedClock::place(const Arrival& frame) {
  std::optional<int64_t> time_ns =
      connection_.last ? time_after(frame, *connection_.last) : find_start(frame);
  if (!time_ns) return std::nullopt;
  if (!connection_.last) {
    connection_.window_start_ns = frame.now_ns;
    if (last_time_ns_) time_ns = std::max(*time_ns, *last_time_ns_ + frame.period_ns);
  }
  // A sender that runs fast is held to real time.
  if (connection_.delivery != Delivery::recording)
    time_ns = std::min(*time_ns, frame.now_ns + longest_lead_ns());
  connection_.last = frame;
  return last_time_ns_ = std::max(*time_ns, last_time_ns_.value_or(-kOneMsNs) + kOneMsNs);
}

std::optional<int64_t> FeedClock::find_start(const Arrival& frame) {
  if (connection_.delivery != Delivery::segments || !frame.timestamp_ns) return frame.now_ns;
  const int64_t timestamp_ns = *frame.timestamp_ns;
  if (!connection_.edge) connection_.edge = {timestamp_ns, timestamp_ns, frame.now_ns};
  LiveEdge& edge = *connection_.edge;
  const int64_t wait_ns = frame.now_ns - edge.arrival_ns;
  const bool is_new_edge = timestamp_ns - edge.timestamp_ns >= wait_ns;
  if (is_new_edge) edge = {edge.first_timestamp_ns, timestamp_ns, frame.now_ns};

  // FFmpeg starts three segments from the end of the list, or at the start of a shorter one.
  const int64_t skipped_ns = edge.timestamp_ns - edge.first_timestamp_ns;
  const int64_t segment_ns =
      std::min({skipped_ns, std::max(earlier_wait_ns_.value_or(skipped_ns), skipped_ns / 3),
                kLongestSegmentNs});
  connection_.windows[0].longest_wait_ns = segment_ns;
  if (is_new_edge || wait_ns < kSettlingNs) return std::nullopt;

  // This frame begins a segment that has only just ended. The wait for it is a segment's length,
  // unless the sender had stopped.
  connection_.windows[0].longest_wait_ns = std::min(segment_ns, std::max(wait_ns, skipped_ns / 3));
  return frame.now_ns - std::min(segment_ns, wait_ns);
}

int64_t FeedClock::time_after(const Arrival& frame, const Arrival& last) {
  const int64_t last_time_ns = last_time_ns_.value_or(0);
  const int64_t wait_ns = frame.now_ns - last.now_ns;
  int64_t step_ns =
      frame.timestamp_ns && last.timestamp_ns ? *frame.timestamp_ns - *last.timestamp_ns : 0;
  if (step_ns < kOneMsNs) {
    const bool after_outage = connection_.delivery == Delivery::steady && wait_ns > kOneSecondNs;
    step_ns = after_outage ? wait_ns : frame.period_ns;
  }

  int64_t time_ns = last_time_ns + step_ns;
  if (connection_.delivery == Delivery::recording) return time_ns;
  time_ns += check_lateness(frame.now_ns, frame.now_ns - time_ns, wait_ns);
  time_ns +=
      correct_drift(frame.now_ns, std::max(frame.now_ns - time_ns, -longest_lead_ns()), step_ns);
  if (connection_.delivery == Delivery::segments && wait_ns < longest_silence_ns()) {
    int64_t& longest_ns = connection_.windows[0].longest_wait_ns;
    longest_ns = std::clamp(wait_ns, longest_ns, kLongestSegmentNs);
  }
  return time_ns;
}

int64_t FeedClock::correct_drift(int64_t now_ns, int64_t lag_ns, int64_t step_ns) {
  auto& [current, earlier] = connection_.windows;
  if (now_ns - connection_.window_start_ns > kLongestSegmentNs) {
    connection_.window_start_ns = now_ns;
    earlier = current;
    current = {.least_lag_ns = lag_ns};
  }
  current.least_lag_ns = std::min(current.least_lag_ns, lag_ns);
  // At most 1 ms a frame, because the meter treats a step within 1.5 ms of the frame period as
  // exact. Late frames are followed more slowly, by 0.5% of a step, since the cause may be that
  // this machine is slow.
  const int64_t correction_ns = std::clamp(least_lag_ns(), -std::min(kOneMsNs, step_ns / 40),
                                           std::min(kOneMsNs, step_ns / 200));
  for (Window& window : connection_.windows) window.least_lag_ns -= correction_ns;
  return correction_ns;
}

int64_t FeedClock::check_lateness(int64_t now_ns, int64_t lag_ns, int64_t wait_ns) {
  const bool is_steady = connection_.delivery == Delivery::steady;
  const bool follows_silence = is_steady && wait_ns > kOneSecondNs;
  std::optional<Lateness>& lateness = connection_.lateness;
  if (lag_ns <= (is_steady ? kOneSecondNs : longest_silence_ns())) {
    lateness.reset();
    return 0;
  }
  if (!lateness || follows_silence) lateness = {now_ns, lag_ns, follows_silence};
  if (now_ns - lateness->since_ns < (is_steady ? kSettlingNs : longest_silence_ns())) return 0;

  const bool catches_up = is_steady && lag_ns < lateness->lag_ns - kSettlingNs / 8;
  const bool was_paused = !catches_up && lateness->follows_silence;
  lateness = {now_ns, lag_ns, catches_up && lateness->follows_silence};
  if (was_paused) return lag_ns;
  if (!catches_up && lag_ns > kDownAfterNs) connection_.backlog_ns = lag_ns;
  return 0;
}

}  // namespace hdrb
