// Prints the monitor's lines on a thread of its own, so that a stalled reader cannot block it.
#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

namespace hdrb {

class Journal {
 public:
  // Events go to this descriptor, if there is one. Warnings go to standard error.
  explicit Journal(std::optional<int> event_descriptor);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() { close(); }

  // Each line begins with the time: this one, or else the present.
  void event(std::string_view text, std::optional<uint64_t> utc_ns = std::nullopt);
  void warn(std::string_view text);
  // Waits until all is printed.
  void close();

 private:
  struct Line {
    int descriptor;
    std::string text;
  };

  void add(Line line);
  void print_lines();

  std::optional<int> event_descriptor_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<Line> lines_;
  uint64_t lost_lines_ = 0;
  bool closing_ = false;
  std::thread thread_;
};

}  // namespace hdrb
