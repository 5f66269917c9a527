// Connects to the feed, reconnects after every failure, and hands its frames to the channel.
#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "tool/monitor/channel.h"
#include "tool/monitor/feed_clock.h"

namespace hdrb {

struct FeedSettings {
  std::string location;
  int stream = -1;  // -1 lets the source choose
  std::string threads = "0";
};

class Feed {
 public:
  // Throws std::runtime_error if hdrvideosrc is not installed.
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
    bool has_measured = false;
    bool is_over = false;
  };

  // On the feed's own thread.
  void keep_connected();
  // Returns when the connection is over.
  void connect();
  void watch(GstBus* bus);
  void take_message(GstMessage* message);
  void check_for_stall(int64_t checked_ns);

  // On the source's thread.
  void take_frame(GstPad* pad, GstBuffer* buffer);

  // With the mutex held.
  void end_connection(const std::string& cause);
  void skip_ahead(const std::string& cause);
  void warn_once(const std::string& text);

  const FeedSettings settings_;
  Channel& channel_;

  mutable std::mutex mutex_;  // guards the rest
  std::condition_variable changed_;
  bool is_stopping_ = false;
  Connection connection_;
  FeedClock clock_;
  std::optional<int64_t> last_time_ns_;  // of any connection
  bool has_skipped_ahead_ = false;
  std::string last_fault_;
  std::vector<std::string> warnings_;  // already printed; each attempt would repeat them
  std::optional<std::string> fatal_error_;

  std::thread thread_;
};

}  // namespace hdrb
