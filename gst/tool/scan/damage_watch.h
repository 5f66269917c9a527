// Decoders conceal damage and carry on. What they notice reaches only the debug log, so we read
// that.
#pragma once

#include <gst/gst.h>

#include <atomic>

namespace hdrb {

// At most one at a time.
class DamageWatch {
 public:
  // This turns warnings on in the debug log, which is silenced unless the user asked to see it.
  explicit DamageWatch(bool keep_debug_output);
  DamageWatch(const DamageWatch&) = delete;
  DamageWatch& operator=(const DamageWatch&) = delete;
  ~DamageWatch();

  // Whether anything has complained of its input since the last call.
  bool take_complaint() { return seen_.complaint.exchange(false); }
  // gst-libav 1.26 can free a frame that one of its threads is about to decode, mostly while it
  // skips to a segment's start. What it gives after that is wrong.
  [[nodiscard]] bool decoder_has_raced() const { return seen_.race; }

  struct Seen {
    std::atomic<bool> complaint = false;
    std::atomic<bool> race = false;
  };

 private:
  Seen seen_;
};

}  // namespace hdrb
