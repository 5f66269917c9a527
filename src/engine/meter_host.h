// What a Meter needs of the program around it.
#pragma once

#include <chrono>
#include <cstdlib>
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

  // If it has no settings, the Meter fills in its own.
  virtual LogHeader log_header() { return {}; }
  // Nothing if it is not known. A live source never waits for the disk unless it is told to, and
  // its earlier log is kept.
  virtual std::optional<bool> is_live() { return false; }
  // True ends a wait for the disk.
  virtual bool is_stopping() { return false; }
  // The log cannot be written. Returns true if the host has made that an error, and false for a
  // warning: a job can be run again, but live video must keep flowing.
  virtual bool log_failed(const std::string& cause) {
    if (is_live() == true) return false;
    throw std::runtime_error("the log cannot be written: " + cause);
  }
};

inline bool is_about_the_log(const Warning& warning) {
  return warning.properties == std::vector<std::string>{"location"};
}

// In nanoseconds since 1970.
inline uint64_t system_utc_ns() {
  using namespace std::chrono;
  return duration_cast<nanoseconds>(system_clock::now().time_since_epoch()).count();
}

// When a live frame was taken. The system clock is read afresh each time, so setting it changes
// this time and no other.
inline uint64_t utc_ns_before_now(int64_t delay_ns) {
  // Beyond this, the frame's timestamp has nothing to do with this machine's clock.
  constexpr int64_t kLongestDelayNs = 60'000'000'000;
  return system_utc_ns() - (std::abs(delay_ns) <= kLongestDelayNs ? delay_ns : 0);
}

}  // namespace hdrb
