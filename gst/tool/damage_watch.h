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
  bool take_complaint() { return complained_.exchange(false); }

 private:
  std::atomic<bool> complained_ = false;
};

}  // namespace hdrb
