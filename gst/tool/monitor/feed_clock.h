// Puts a feed's frames on this machine's clock.
//
// The timestamps, whose jumps the reader has repaired, give the steps between frames, since arrival
// times jitter. The arrival times give the offset, since the sender's clock drifts. A frame's lag
// is its arrival time minus the time that it is given. The offset is adjusted slowly until the
// least lag is zero.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace hdrb {

enum class Delivery {
  steady,     // at the sender's pace, as over UDP
  segments,   // in bursts, as from HLS
  recording,  // as fast as it is read
};

struct Arrival {
  int64_t now_ns;
  std::optional<int64_t> timestamp_ns;  // on the sender's clock
  int64_t period_ns;
};

class FeedClock {
 public:
  // Before the first frame of each connection.
  void connect(Delivery delivery);
  // Returns the frame's time, which is always later than the last one's. It returns nothing for the
  // segments that an HLS playlist already listed at the start: they aired earlier, and may have
  // been measured already.
  std::optional<int64_t> place(const Arrival& frame);

  // A frame whose time is further ahead than this must wait.
  [[nodiscard]] int64_t longest_lead_ns() const;
  // After so long without a frame, the feed is down.
  [[nodiscard]] int64_t longest_silence_ns() const;
  // Whether the last frame came late, after a silence. It may be only what a decoder still held
  // when the feed died.
  [[nodiscard]] bool may_be_left_over() const {
    return connection_.lateness && connection_.lateness->follows_silence;
  }
  // How late the frames are, once it is clear that they will not catch up.
  [[nodiscard]] std::optional<int64_t> backlog_ns() const { return connection_.backlog_ns; }

 private:
  // The extremes over about 30 seconds. A wait is the time between two arrivals.
  struct Window {
    int64_t least_lag_ns = 0;
    int64_t longest_wait_ns = 0;
  };
  // A run of late frames, with the lag that it had when it was last checked.
  struct Lateness {
    int64_t since_ns;
    int64_t lag_ns;
    bool follows_silence;
  };
  // While old segments are skipped: the frame whose timestamp is furthest ahead of its arrival.
  struct LiveEdge {
    int64_t first_timestamp_ns;
    int64_t timestamp_ns;
    int64_t arrival_ns;
  };
  struct Connection {
    Delivery delivery = Delivery::steady;
    std::optional<Arrival> last{};  // the last frame that was given a time
    std::optional<LiveEdge> edge{};
    std::array<Window, 2> windows{};  // the current one first
    int64_t window_start_ns = 0;
    std::optional<Lateness> lateness{};
    std::optional<int64_t> backlog_ns{};
  };

  std::optional<int64_t> find_start(const Arrival& frame);
  int64_t time_after(const Arrival& frame, const Arrival& last);
  [[nodiscard]] int64_t least_lag_ns() const;
  [[nodiscard]] int64_t longest_wait_ns() const;
  // Returns the small correction to add to this frame's time.
  int64_t correct_drift(int64_t now_ns, int64_t lag_ns, int64_t step_ns);
  // Frames may be late because this machine is behind, which sets the backlog, or because the
  // sender paused without a hole in its timestamps. Returns the length of such a pause, or 0.
  int64_t check_lateness(int64_t now_ns, int64_t lag_ns, int64_t wait_ns);

  Connection connection_;
  std::optional<int64_t> last_time_ns_;
  std::optional<int64_t> earlier_wait_ns_;  // the wait for a segment on the previous connection
};

}  // namespace hdrb
