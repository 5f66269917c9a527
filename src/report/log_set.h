// One log, or the logs of all the parts of one scan, as a single programme.
#pragma once

#include <memory>

#include "record/log_reader.h"
#include "report/report.h"

namespace hdrb {

// Its methods throw std::runtime_error, naming the log and the cause.
class LogSet {
 public:
  // In any order. Refuses logs that do not belong together. Reading stops once `interrupted` says
  // so.
  LogSet(const std::vector<std::string>& paths, Interrupted interrupted);

  [[nodiscard]] const std::string& source() const { return logs_.front().header.source; }

  void replay(Report& report);

 private:
  struct Log {
    std::string path;
    LogHeader header;
    // Only for a pipe. A file is opened again, since there may be more parts than descriptors.
    std::unique_ptr<LogReader> held_open;
  };

  void check_parts() const;

  Interrupted interrupted_;
  std::vector<Log> logs_;
};

}  // namespace hdrb
