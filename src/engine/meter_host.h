// What a Meter needs of the program around it.
#pragma once

#include <chrono>
#include <optional>
#include <stdexcept>

#include "base/warning.h"
#include "record/log_format.h"

namespace hdrb {

// It is called from within feed() and finish(), with no lock held.
class MeterHost {
 public:
  virtual ~MeterHost() = default;

  // Each warning comes once.
  virtual void warn(const Warning& warning) = 0;

  // The rest matter only with a log.

  // The start of the log's header. The Meter puts its own settings before any that are here.
  virtual LogHeader log_header() { return {}; }
  // Nothing if it is not known. A live source never waits for the disk unless it is told to, and
  // its earlier log is kept.
  virtual std::optional<bool> is_live() { return false; }
  // True ends a wait for the disk.
  virtual bool is_stopping() { return false; }
  // The log of a source that is not live cannot be written. Such a job can be run again.
  virtual void log_failed(const std::string& fault) { throw std::runtime_error(fault); }
};

inline bool is_about_the_log(const Warning& warning) {
  return warning.properties == std::vector<std::string>{"location"};
}

// In nanoseconds since 1970.
inline uint64_t system_utc_ns() {
  using namespace std::chrono;
  return duration_cast<nanoseconds>(system_clock::now().time_since_epoch()).count();
}

}  // namespace hdrb
