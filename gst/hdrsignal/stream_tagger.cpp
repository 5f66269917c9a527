#include "hdrsignal/stream_tagger.h"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "common/faults.h"
#include "hdrsignal/coded_caps.h"
#include "hdrsignal/mapped_bytes.h"

#define GST_CAT_DEFAULT hdr_signal_debug

namespace hdrb {
namespace {

// How long to wait for a key frame. 300 pictures are five seconds at 60 Hz.
constexpr int kMaxHeldPictures = 300;
constexpr size_t kMaxHeldBytes = size_t{64} << 20;
constexpr size_t kMaxHeldItems = 16384;

}  // namespace

GstFlowReturn StreamTagger::push_buffer(GstBuffer* buffer) {
  MiniObjectPtr owner(GST_MINI_OBJECT_CAST(buffer));
  if (!framing_)
    throw std::invalid_argument("data arrived before any caps: put h264parse or h265parse first");
  const UnitsRead read = tracker_.read(split_nal_units(MappedBytes(buffer).bytes(), *framing_));
  const bool was_holding = !held_.items.empty();
  held_.items.push_back(std::move(owner));
  held_.bytes += gst_buffer_get_size(buffer);
  held_.pictures += read.starts_picture ? 1 : 0;

  const bool waits = awaits_key_frame_ ? !read.key_frame && !read.states_transfer
                                       : !read.has_slice && (read.has_prefix || was_holding);
  if (waits && !holds_too_much()) return GST_FLOW_OK;
  if (awaits_key_frame_) {
    GST_INFO_OBJECT(element_, "%s after %d pictures", waits ? "no key frame" : "joined the stream",
                    held_.pictures);
  }
  const bool decoder_restarts = awaits_key_frame_ || held_.caps_before_pictures;
  if (decoder_restarts || (read.key_frame && read.has_parameter_sets)) update_colour();
  awaits_key_frame_ = false;
  if (colour_ != tracker_.colour()) warn_of_late_change();
  return release();
}

bool StreamTagger::push_serialized_event(GstEvent* event) {
  MiniObjectPtr owner(GST_MINI_OBJECT_CAST(event));
  switch (GST_EVENT_TYPE(event)) {
    case GST_EVENT_CAPS: {
      GstCaps* caps = nullptr;
      gst_event_parse_caps(event, &caps);
      GST_INFO_OBJECT(element_, "input caps %" GST_PTR_FORMAT, caps);
      framing_ = configure_from_caps(caps, tracker_);
      held_.caps_before_pictures |= held_.pictures == 0;
      held_.items.push_back(std::move(owner));
      return true;
    }
    case GST_EVENT_STREAM_START:
      drain();
      tracker_.start_stream();
      awaits_key_frame_ = true;
      break;
    case GST_EVENT_FLUSH_STOP: flush(); break;
    case GST_EVENT_GAP:
    case GST_EVENT_SEGMENT_DONE:
    case GST_EVENT_STREAM_GROUP_DONE:
    case GST_EVENT_EOS: drain(); break;
    default:
      if (held_.items.empty()) break;
      held_.items.push_back(std::move(owner));
      if (holds_too_much()) drain();
      return true;
  }
  return gst_pad_push_event(source_, GST_EVENT_CAST(owner.release()));
}

void StreamTagger::drain() {
  if (held_.items.empty()) return;
  if (awaits_key_frame_) update_colour();
  // No chain function can hand this result upstream.
  const GstFlowReturn flow = release();
  if (flow < GST_FLOW_EOS) GST_ELEMENT_FLOW_ERROR(element_, flow);
}

void StreamTagger::flush() {
  GST_DEBUG_OBJECT(element_, "flushed: waiting for a key frame");
  tracker_.flush();
  awaits_key_frame_ = true;
  held_ = {};
  // Caps and tags are sticky, so any that were queued or met a flushing pad must still be sent.
  const auto hold_if_unsent = [](GstPad* /*pad*/, GstEvent** event, gpointer data) -> gboolean {
    auto& self = *static_cast<StreamTagger*>(data);
    const GstEventType type = GST_EVENT_TYPE(*event);
    const MiniObjectPtr sent(GST_MINI_OBJECT_CAST(gst_pad_get_sticky_event(self.source_, type, 0)));
    if (type == GST_EVENT_STREAM_START || sent.get() == GST_MINI_OBJECT_CAST(*event)) return TRUE;
    self.held_.items.emplace_back(GST_MINI_OBJECT_CAST(gst_event_ref(*event)));
    self.held_.caps_before_pictures |= type == GST_EVENT_CAPS;
    return TRUE;
  };
  gst_pad_sticky_events_foreach(sink_, hold_if_unsent, this);
}

void StreamTagger::update_colour() {
  warned_of_late_change_ = false;
  if (std::exchange(colour_, tracker_.colour()) == tracker_.colour()) return;
  const std::optional<int> sei = tracker_.transfer();
  GST_INFO_OBJECT(element_, "%s the SEI: primaries %d, transfer %d and matrix %d, by H.273",
                  sei ? "with" : "without", colour_.primaries, colour_.transfer, colour_.matrix);
  if (sei && gst_video_transfer_function_from_iso(*sei) == GST_VIDEO_TRANSFER_UNKNOWN) {
    post_warning(element_,
                 {fmt::format("The stream's SEI states transfer characteristics {}, which "
                              "caps cannot express. The caps keep the parser's transfer.",
                              *sei)});
  }
}

void StreamTagger::warn_of_late_change() {
  if (std::exchange(warned_of_late_change_, true)) return;
  post_warning(element_,
               {"The stream's SEI changes the transfer where a decoder cannot restart. The caps "
                "will change at the next key frame that has parameter sets. To give every key "
                "frame its parameter sets, set config-interval=-1 on the parser."});
}

bool StreamTagger::holds_too_much() const {
  return held_.pictures >= kMaxHeldPictures || held_.bytes >= kMaxHeldBytes ||
         held_.items.size() >= kMaxHeldItems;
}

GstFlowReturn StreamTagger::release() {
  Held held = std::exchange(held_, {});
  if (!held.caps_before_pictures) push_caps();
  GstFlowReturn flow = GST_FLOW_OK;
  for (MiniObjectPtr& item : held.items) {
    if (GST_IS_BUFFER(item.get())) {
      if (flow == GST_FLOW_OK || flow == GST_FLOW_NOT_LINKED)
        flow = gst_pad_push(source_, GST_BUFFER_CAST(item.release()));
    } else if (GST_EVENT_TYPE(item.get()) == GST_EVENT_CAPS) {
      GstCaps* caps = nullptr;
      gst_event_parse_caps(GST_EVENT_CAST(item.get()), &caps);
      upstream_caps_.reset(gst_caps_ref(caps));
      push_caps();
    } else {
      gst_pad_push_event(source_, GST_EVENT_CAST(item.release()));
    }
  }
  return flow;
}

// If they are refused, the next buffer's flow says so.
void StreamTagger::push_caps() {
  if (!upstream_caps_) return;
  const CapsPtr caps = with_colour(upstream_caps_.get(), colour_);
  const CapsPtr current(gst_pad_get_current_caps(source_));
  if (current && gst_caps_is_equal(current.get(), caps.get())) return;
  GST_INFO_OBJECT(element_, "output caps %" GST_PTR_FORMAT, caps.get());
  gst_pad_push_event(source_, gst_event_new_caps(caps.get()));
}

}  // namespace hdrb
