// What every stage of reading shares: the settings, the way to warn, and the way to be stopped.
#pragma once

#include <atomic>
#include <exception>
#include <functional>

#include "base/warning.h"
#include "hdrvideosrc/ffmpeg.h"

namespace hdrb {

// Thrown when the element interrupts a wait. The object that threw it cannot be used again.
struct ReadInterrupted : std::exception {};

struct ReadContext {
  int stream = -1;  // among the video streams; -1 is automatic
  AVRational still_rate{24, 1};
  int threads = 0;  // 0 leaves it to FFmpeg
  std::function<void(const Warning&)> warn;
  std::atomic<bool> interrupted = false;

  void throw_if_interrupted() const {
    if (interrupted) throw ReadInterrupted();
  }

  [[nodiscard]] AVIOInterruptCB interrupt_callback() const {
    return {[](void* self) { return static_cast<ReadContext*>(self)->interrupted ? 1 : 0; },
            const_cast<ReadContext*>(this)};
  }
};

}  // namespace hdrb
