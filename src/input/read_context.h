// What every stage of reading shares: the settings, the way to warn, and the way to be stopped.
#pragma once

#include <algorithm>
#include <atomic>
#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "base/warning.h"
#include "input/ffmpeg.h"
#include "input/time/monotonic.h"

namespace hdrb {

// Thrown when a wait is interrupted. The object that threw it cannot be used again.
struct ReadInterrupted : std::exception {};

struct ReadContext {
  int stream = -1;  // among the video streams; -1 is automatic
  AVRational still_rate{24, 1};
  int threads = 0;         // 0 leaves it to FFmpeg
  bool is_on_air = false;  // a source that cannot seek sends its frames as they air
  std::function<void(const Warning&)> on_warning;  // called on the reading thread
  std::atomic<bool> interrupted = false;           // any thread may set it
  mutable std::vector<std::string> warned;

  // How far a live clock may run ahead of real time before it counts as having jumped.
  [[nodiscard]] int64_t longest_lead_ns() const { return (is_on_air ? 1 : 30) * kSecondNs; }

  // Each text is passed on once.
  void warn(const Warning& warning) const {
    constexpr size_t kMaxWarnings = 100;
    if (warned.size() == kMaxWarnings || std::ranges::count(warned, warning.message) > 0) return;
    warned.push_back(warning.message);
    if (on_warning) on_warning(warning);
  }

  void throw_if_interrupted() const {
    if (interrupted) throw ReadInterrupted();
  }

  [[nodiscard]] AVIOInterruptCB interrupt_callback() const {
    return {[](void* self) { return static_cast<ReadContext*>(self)->interrupted ? 1 : 0; },
            const_cast<ReadContext*>(this)};
  }
};

}  // namespace hdrb
