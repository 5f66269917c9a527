// Puts a feed's frames on this machine's clock.
//
// The sender's timestamps give the steps between frames, since arrival times jitter. The arrival
// times give the offset, since the sender's clock drifts and jumps. The offset is steered so that
// the promptest frames arrive just on time.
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
  // The frame's time, which is always later than the last one's. Nothing for the old segments that
  // a playlist still lists at the start: they aired earlier, and may have been measured already.
  std::optional<int64_t> place(const Arrival& frame);

  // A frame whose time is further ahead than this must wait.
  [[nodiscard]] int64_t longest_lead_ns() const;
  // After so long without a frame, the feed is down.
  [[nodiscard]] int64_t longest_silence_ns() const;
  // How late the frames are, once it is clear that they will not catch up.
  [[nodiscard]] std::optional<int64_t> backlog_ns() const { return link_.backlog_ns; }

 private:
  // The lag of a frame is its arrival less its time.
  struct Window {
    int64_t least_lag_ns = 0;
    int64_t longest_wait_ns = 0;
  };
  struct Lateness {
    int64_t since_ns;
    int64_t lag_ns;
    bool follows_silence;
  };
  // The frame that has been the promptest so far, while old segments are skipped.
  struct Edge {
    int64_t first_timestamp_ns;
    int64_t timestamp_ns;
    int64_t arrival_ns;
  };
  struct Link {
    Delivery delivery = Delivery::steady;
    std::optional<Arrival> last{};  // that was placed
    std::optional<Edge> edge{};
    std::array<Window, 2> windows{};  // the current one first
    int64_t window_start_ns = 0;
    std::optional<Lateness> lateness{};
    std::optional<int64_t> backlog_ns{};
  };

  std::optional<int64_t> find_start(const Arrival& frame);
  int64_t follow(const Arrival& frame, const Arrival& last);
  [[nodiscard]] int64_t least_lag_ns() const;
  [[nodiscard]] int64_t longest_wait_ns() const;
  int64_t steer(int64_t now_ns, int64_t lag_ns, int64_t step_ns);
  // Returns the length of a pause of the sender's, which its timestamps do not show; or 0.
  int64_t check_lateness(int64_t now_ns, int64_t lag_ns, int64_t wait_ns);

  Link link_;
  std::optional<int64_t> last_time_ns_;
  std::optional<int64_t> earlier_wait_ns_;  // for a segment, on the last connection that had any
};

}  // namespace hdrb
