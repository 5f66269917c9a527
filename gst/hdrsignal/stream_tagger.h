// Passes a coded stream on, with the SEI's transfer in its caps. It belongs to the streaming
// thread.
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

// New caps make a decoder give up its delayed frames and start afresh. That is why each frame
// around a splice gets its own transfer, and why the caps must come ahead of a key frame's
// parameter sets, though the SEI comes after them. So buffers and events wait, in order, until
// their picture's first slice is seen; at the start and after a seek, until the first key frame's.
class StreamTagger {
 public:
  StreamTagger(GstElement* element, GstPad* sink, GstPad* source)
      : element_(element), sink_(sink), source_(source) {}

  // These two take over their argument. They throw std::invalid_argument for a stream that cannot
  // be read.
  GstFlowReturn push_buffer(GstBuffer* buffer);
  bool push_serialized_event(GstEvent* event);

  // Sends on all that waits, for when no more is coming.
  void drain();

 private:
  void flush();
  void follow_tracker();
  void warn_of_late_change();
  [[nodiscard]] bool holds_too_much() const;
  GstFlowReturn release();
  void push_caps();

  GstElement* element_;
  GstPad* sink_;
  GstPad* source_;
  TransferTracker tracker_;
  std::optional<Framing> framing_;
  bool joining_ = true;  // no key frame yet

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
