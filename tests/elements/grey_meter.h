#pragma once

#include <gmock/gmock.h>

#include "support/agreement.h"
#include "support/harness.h"
#include "support/video_buffers.h"

namespace hdrb::test {

// PQ codes, and their IL.
constexpr int kDark = 80;
constexpr int kBright = 573;
constexpr double kDarkIl = -7.10735;
constexpr double kBrightIl = 7.67032;

// A meter that is fed small grey PQ frames.
class GreyMeter : public Harness {
 public:
  explicit GreyMeter(const std::string& properties = "",
                     const std::string& more_caps = ",framerate=25/1")
      : Harness("hdrbrightness " + properties, caps(more_caps)) {}

  static std::string caps(const std::string& more = ",framerate=25/1") {
    return video_caps("I420_10LE", 8, 8, kPq, more);
  }
  static BufferPtr frame(int code) { return flat_buffer({code, 512, 512}, caps()); }

  // At 25 Hz.
  void play(int code, int count) {
    const BufferPtr grey = frame(code);
    for (int i = 0; i < count; ++i)
      measure(BufferPtr(gst_buffer_copy(grey.get())), frames_++ * 40 * GST_MSECOND);
  }
  void emit(const char* action) const { g_signal_emit_by_name(element().get(), action); }
  void restart_from_ready() const {
    gst_element_set_state(get()->element, GST_STATE_READY);
    gst_harness_play(get());
    gst_harness_push_event(get(), gst_event_new_stream_start("again"));
    gst_harness_set_src_caps_str(get(), caps().c_str());
  }

 private:
  uint64_t frames_ = 0;
};

}  // namespace hdrb::test
