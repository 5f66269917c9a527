// Writes a log on a thread of its own, so that a slow disk cannot hold a picture.
#pragma once

#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "record/log_file.h"

namespace hdrb {

// A failure to write the log, the recovery from one, or the loss of its file to another program.
struct LogIncident {
  enum class Kind { write_failed, too_slow, recovered, displaced };

  Kind kind;
  std::string cause{};
};

// Only wait() and the destructor block.
class LogWriter {
 public:
  // Only checks that the file can be written. "-" is standard output. Throws std::system_error.
  explicit LogWriter(const std::string& path);
  LogWriter(const LogWriter&) = delete;
  LogWriter& operator=(const LogWriter&) = delete;
  // Writes what is queued, unless the disk has stalled.
  ~LogWriter();

  // False for a pipe or a device, where begin_file() may be called only once.
  [[nodiscard]] bool is_regular_file() const;

  void begin_file(std::string header_line, EarlierLog earlier);
  // A line that does not fit in the queue is lost, and the log says so.
  void append(const std::string& line);
  // Appends the summary; or, if the file has lost any line, a line that marks it incomplete.
  void append_summary(std::string line);

  enum class Until { room, empty };
  [[nodiscard]] bool holds(Until condition) const;
  // Waits for the disk, but for a fifth of a second at most, so that the caller can check for a
  // flush. True if the condition holds.
  bool wait(Until condition);

  // Whether a write has been waiting for the disk for two seconds.
  [[nodiscard]] bool stalled() const;

  // Those since the last call: one as each fault begins, and one as it ends.
  std::vector<LogIncident> take_incidents();

 private:
  class Queue;

  std::shared_ptr<Queue> queue_;  // shared, since a blocked thread has to be detached
  std::thread thread_;
};

}  // namespace hdrb
