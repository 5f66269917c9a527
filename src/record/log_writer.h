// Writes a log on a thread of its own, so that a slow disk cannot hold a picture.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "programme/summary.h"

namespace hdrb {

class LogWriter {
 public:
  // Creates or empties the file; "-" is standard output. Throws std::system_error.
  explicit LogWriter(const std::string& path);
  LogWriter(const LogWriter&) = delete;
  LogWriter& operator=(const LogWriter&) = delete;
  // Writes what is queued, unless the disk has stalled.
  ~LogWriter();

  // Never blocks. A line that does not fit in the queue is lost, and the log says so.
  void append(const std::string& line);

  // Appends the summary; or, if any line was lost, a line that marks the log incomplete.
  void append_summary(const Summary& summary);

  enum class Until { room, empty };
  [[nodiscard]] bool holds(Until condition) const;
  // Waits for the disk, but for a fifth of a second at most, so that the caller can look around.
  // True if the condition holds.
  bool wait(Until condition);

  // Whether queued lines have been waiting for the disk for two seconds.
  [[nodiscard]] bool stalled() const;

  // The first fault, such as a full or stalled disk. It is given out once.
  std::optional<std::string> take_fault();

  [[nodiscard]] bool lost_lines() const;

 private:
  class Queue;

  std::shared_ptr<Queue> queue_;  // shared, since the thread may have to be left behind
  std::thread thread_;
};

}  // namespace hdrb
