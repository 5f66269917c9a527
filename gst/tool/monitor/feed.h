// Connects to the feed, reconnects after every failure, and hands its frames to the channel.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "engine/scan/frame_source.h"
#include "tool/monitor/channel.h"
#include "tool/monitor/feed_clock.h"

namespace hdrb {

struct FeedSettings {
  std::string location;
  int stream = -1;  // -1 lets the source choose
  MeterSettings meter{};
};

class Feed {
 public:
  Feed(FeedSettings settings, Channel& channel);
  Feed(const Feed&) = delete;
  Feed& operator=(const Feed&) = delete;
  ~Feed();

  // An error that reconnecting cannot cure. The feed has then stopped trying.
  [[nodiscard]] std::optional<std::string> fatal_error() const;

 private:
  struct Connection {
    std::optional<Delivery> delivery{};  // known from the first frame
    int64_t last_frame_ns = 0;           // at first, when the connection began
    int64_t checked_ns = 0;              // when this thread was last seen to be running
    bool has_measured = false;
    bool is_over = false;
  };

  // On the feed's own thread.
  void keep_connected();
  // Returns when the connection is over.
  void connect();
  void check_for_stall();
  void take_frame(const VideoFrame& frame, const FrameSource::Traits& traits);
  void end_connection(const std::string& cause);
  void skip_ahead(const std::string& cause);
  void warn_once(const Warning& warning);
  // Returns false, at once, if the feed is stopping.
  bool pause_for(int64_t pause_ns);

  const FeedSettings settings_;
  Channel& channel_;
  Connection connection_;
  FeedClock clock_;
  std::optional<int64_t> last_time_ns_;  // of any connection
  bool has_skipped_ahead_ = false;
  std::string last_fault_;
  std::vector<Warning> warnings_;  // already printed; each attempt would repeat them

  mutable std::mutex mutex_;  // guards the next two
  bool is_stopping_ = false;
  std::optional<std::string> fatal_error_;
  std::condition_variable stopped_;
  std::thread thread_;
};

}  // namespace hdrb
