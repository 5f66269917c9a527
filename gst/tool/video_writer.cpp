#include "tool/video_writer.h"

#include <utility>

namespace hdrb {

VideoWriter::VideoWriter(const std::string& path, std::vector<ObjectPtr<GstElement>> chain)
    : file_(path), pad_(GST_PAD(gst_object_ref_sink(gst_pad_new("src", GST_PAD_SRC)))) {
  chain.insert(chain.begin(),
               make_element("queue", {{"max-size-buffers", "2"}, {"max-size-bytes", "0"}}));
  chain.push_back(make_element(path == "-" || path.ends_with(".mkv") ? "matroskamux" : "mp4mux"));
  chain.push_back(
      make_element("fdsink", {{"fd", std::to_string(file_.descriptor())}, {"sync", "false"}}));
  pipeline_.add_chain(chain);
  gst_pad_set_active(pad_.get(), TRUE);
  gst_pad_link(pad_.get(), GST_PAD(chain.front()->sinkpads->data));
  gst_element_set_state(pipeline_.get(), GST_STATE_PLAYING);
  gst_pad_push_event(pad_.get(), gst_event_new_stream_start("video"));
}

void VideoWriter::push(BufferPtr frame, GstCaps* caps) {
  const CapsPtr current(gst_pad_get_current_caps(pad_.get()));
  if (!current || !gst_caps_is_equal(current.get(), caps))
    gst_pad_push_event(pad_.get(), gst_event_new_caps(caps));
  if (!current) {
    GstSegment segment;
    gst_segment_init(&segment, GST_FORMAT_TIME);
    gst_pad_push_event(pad_.get(), gst_event_new_segment(&segment));
  }
  const GstFlowReturn flow = gst_pad_push(pad_.get(), frame.release());
  // This also empties the bus.
  const MessagePtr error(gst_bus_pop_filtered(pipeline_.bus(), GST_MESSAGE_ERROR));
  if (error) file_.fail(error_text(error.get()));
  if (flow != GST_FLOW_OK)
    file_.fail(std::string("the encoder stopped: ") + gst_flow_get_name(flow));
}

void VideoWriter::finish() {
  // A queue whose flow has failed answers EOS with an error message, so this cannot wait for ever.
  gst_pad_push_event(pad_.get(), gst_event_new_eos());
  const MessagePtr end(
      gst_bus_timed_pop_filtered(pipeline_.bus(), GST_CLOCK_TIME_NONE,
                                 static_cast<GstMessageType>(GST_MESSAGE_EOS | GST_MESSAGE_ERROR)));
  if (GST_MESSAGE_TYPE(end.get()) == GST_MESSAGE_ERROR) file_.fail(error_text(end.get()));
  pipeline_.stop();
  file_.commit();
}

}  // namespace hdrb
