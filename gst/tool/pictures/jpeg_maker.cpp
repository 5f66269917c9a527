#include "tool/pictures/jpeg_maker.h"

#include <stdexcept>
#include <utility>

#include "tool/viewing_chain.h"

namespace hdrb {

JpegMaker::JpegMaker(MeasuringOptions options, int long_side_px)
    : options_(std::move(options)), long_side_px_(long_side_px) {
  // The meter is in the chain only so that options such as --transfer reach hdrdisplaymap. Its
  // readings are not used, so it does as little as it can.
  for (const char* costly : {"limits", "metrics", "shots"}) options_.properties.erase(costly);
  options_.properties["row-step"] = "16";
}

void JpegMaker::build(GstCaps* caps, const std::string& orientation) {
  std::vector<ObjectPtr<GstElement>> chain =
      viewing_chain(caps, orientation, {0, long_side_px_}, false);
  chain.insert(chain.begin(), options_.make_meter());
  // JPEG is full-range BT.601, and jpegenc does not convert. From one Y'CbCr to another,
  // videoconvert may leave the range as it is, and at 8 bits it rounds down, so this goes
  // through 16-bit R'G'B'.
  for (const char* step : {"video/x-raw,format=ARGB64",
                           "video/x-raw,format=I420,colorimetry=1:4:7:1,chroma-site=jpeg"}) {
    chain.push_back(make_element("videoconvert", {{"dither", "none"}}));
    chain.push_back(make_element("capsfilter", {{"caps", step}}));
  }
  chain.push_back(make_element("jpegenc", {{"quality", "75"}, {"idct-method", "islow"}}));
  chain.push_back(make_element("fakesink", {{"async", "false"}}));
  add_probe(sink_pad_of(chain.back().get()), GST_PAD_PROBE_TYPE_BUFFER,
            [this](GstPadProbeInfo* info) {
              GstBuffer* buffer = GST_PAD_PROBE_INFO_BUFFER(info);
              jpeg_.resize(gst_buffer_get_size(buffer));
              gst_buffer_extract(buffer, 0, jpeg_.data(), jpeg_.size());
              return GST_PAD_PROBE_DROP;
            });
  const Pipeline& pipeline = pipeline_.emplace();
  pipeline.add_chain(chain);
  gst_element_set_state(pipeline.get(), GST_STATE_PLAYING);

  input_ = sink_pad_of(chain.front().get());
  for (GstEvent* event :
       {gst_event_new_stream_start("pictures"), gst_event_new_caps(caps), new_time_segment_event()})
    gst_pad_send_event(input_, event);
}

std::string JpegMaker::jpeg_of(GstSample* frame, const std::string& orientation) {
  CapsPtr caps = progressive_caps(gst_sample_get_caps(frame));
  if (!caps_ || !gst_caps_is_equal(caps_.get(), caps.get())) build(caps.get(), orientation);
  caps_ = std::move(caps);

  const GstFlowReturn flow =
      gst_pad_chain(input_, progressive_frame(gst_sample_get_buffer(frame), caps_.get()).release());
  if (const std::optional<std::string> error = pipeline_.value().pop_error())
    throw std::runtime_error(*error);
  if (flow != GST_FLOW_OK) throw std::runtime_error(gst_flow_get_name(flow));
  return std::exchange(jpeg_, {});
}

}  // namespace hdrb
