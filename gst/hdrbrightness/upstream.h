// What the meter needs to know of its source. It belongs to the streaming thread.
#pragma once

#include <gst/base/gstbasetransform.h>

#include <optional>
#include <string>

namespace hdrb {

class Upstream {
 public:
  explicit Upstream(GstBaseTransform* element) : element_(element) {}

  // Sends a latency query. If that fails, it returns the last answer, if there was one.
  std::optional<bool> ask_if_live();
  // For each frame. It repeats the query now and then, since the source may be switched, or may
  // find out late that it is live.
  std::optional<bool> is_live_at_frame();
  void note_new_stream() { frames_until_asking_ = 0; }

  // Without its user information and query. Empty if unknown.
  [[nodiscard]] std::string uri() const;

  // When a live frame of this running time was taken, in nanoseconds since 1970.
  [[nodiscard]] uint64_t utc_ns(GstClockTime running_time_ns) const;

 private:
  GstBaseTransform* element_;
  std::optional<bool> is_live_;
  int frames_until_asking_ = 0;
};

}  // namespace hdrb
