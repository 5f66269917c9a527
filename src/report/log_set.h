// Logs that make one programme: a single log, all the parts of a scan, or files of one channel.
#pragma once

#include <memory>

#include "record/log_reader.h"
#include "report/log_replay.h"

namespace hdrb {

// Its methods throw std::runtime_error, naming the log and the cause.
class LogSet {
 public:
  // In any order. Refuses logs that do not belong together. Reading stops once `interrupted` says
  // so.
  LogSet(const std::vector<std::string>& paths, Interrupted interrupted);

  [[nodiscard]] const LogHeader& header() const { return logs_.front().header; }
  [[nodiscard]] const std::string& source() const { return header().source; }

  void replay(Report& report, ReplayOptions options = {});

 private:
  struct Log {
    std::string path;
    LogHeader header;
    // Only for a pipe. A file is opened again, since there may be more parts than descriptors.
    std::unique_ptr<LogReader> held_open;
  };

  void order_parts();
  void order_channel_files();
  [[nodiscard]] bool has_times_of_day() const;
  void leave_out_files_before(const TimeWindow& window);

  Interrupted interrupted_;
  std::vector<Log> logs_;
  std::vector<std::string> left_out_;  // why, for each file
};

}  // namespace hdrb
