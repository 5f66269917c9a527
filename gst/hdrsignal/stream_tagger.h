// Passes a coded stream on, with the SEI's transfer in its caps. Only the streaming thread uses it.
#pragma once

#include <gst/video/video.h>

#include <memory>
#include <optional>
#include <vector>

#include "bitstream/transfer_tracker.h"
#include "common/handles.h"

GST_DEBUG_CATEGORY_EXTERN(hdr_signal_debug);

namespace hdrb {

using MiniObjectPtr = std::unique_ptr<GstMiniObject, MiniObjectReleaser>;

// New caps make a decoder drain and restart, so the frames on each side of a splice keep their own
// transfer. The caps must therefore precede the key frame's parameter sets, although the SEI comes
// after those. Buffers and events are queued, in order, until their picture's first slice is seen.
// At the start and after a seek, they are queued until the first key frame.
class StreamTagger {
 public:
  StreamTagger(GstElement* element, GstPad* sink, GstPad* source)
      : element_(element), sink_(sink), source_(source) {}

  // These two take over their argument. They throw std::invalid_argument for a stream that cannot
  // be read.
  GstFlowReturn push_buffer(GstBuffer* buffer);
  bool push_serialized_event(GstEvent* event);

  // Pushes everything that is queued. Call it when no more data is expected.
  void drain();

 private:
  void flush();
  void update_colour();
  void warn_of_late_change();
  [[nodiscard]] bool holds_too_much() const;
  GstFlowReturn release();
  void push_caps();

  GstElement* element_;
  GstPad* sink_;
  GstPad* source_;
  TransferTracker tracker_;
  std::optional<Framing> framing_;
  bool awaits_key_frame_ = true;

  CapsPtr upstream_caps_;  // those of the buffers that are going out
  ColourCodes colour_;     // what goes into them
  bool warned_of_late_change_ = false;

  struct Held {
    std::vector<MiniObjectPtr> items;  // buffers and events
    size_t bytes = 0;
    int pictures = 0;
    bool caps_before_pictures = false;
  } held_;
};

}  // namespace hdrb
