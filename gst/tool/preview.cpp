#include "tool/preview.h"

#include "common/meta.h"
#include "programme/cadence.h"
#include "tool/viewing_chain.h"

namespace hdrb {
namespace {

std::vector<ObjectPtr<GstElement>> preview_chain(const GstCaps* caps,
                                                 const std::string& orientation, bool false_colour,
                                                 bool is_webm) {
  // A small picture is enlarged, to make room for the overlay's panel.
  std::vector<ObjectPtr<GstElement>> chain =
      viewing_chain(caps, orientation, {640, 1920}, false_colour);
  chain.push_back(make_element("hdrbrightnessoverlay"));
  chain.push_back(is_webm ? make_element("vp9enc", {{"deadline", "1"},
                                                    {"cpu-used", "8"},
                                                    {"end-usage", "cq"},
                                                    {"cq-level", "20"},
                                                    {"target-bitrate", "20000000"}})
                          : make_element("x264enc", {{"speed-preset", "veryfast"},
                                                     {"bframes", "0"},
                                                     {"pass", "qual"},
                                                     {"quantizer", "20"},
                                                     {"bitrate", "50000"}}));
  return chain;
}

}  // namespace

void Preview::push(const MeasuredFrame& frame) {
  if (failure_) return;
  try {
    write(frame);
  } catch (const std::runtime_error& error) {
    failure_ = error.what();
    writer_.reset();
  }
}

void Preview::write(const MeasuredFrame& frame) {
  const FrameResult& result = frame.result;
  const CapsPtr caps = progressive_caps(frame.caps);
  if (writer_) {
    time_s_ += result.step_s;
  } else {
    register_meta();
    writer_ = std::make_unique<VideoWriter>(
        file_, preview_chain(caps.get(), frame.orientation, false_colour_, file_.is_webm()));
  }
  // The source's timestamps and frame rate may be missing or absurd, and a muxer would then fail.
  if (frame.conditions.caps_rate_hz > 1000.0)
    gst_caps_set_simple(caps.get(), "framerate", GST_TYPE_FRACTION, 0, 1, nullptr);
  BufferPtr copy = progressive_frame(frame.buffer, caps.get());
  attach_meta(copy.get(), result.reading, signal_structure(frame.conditions).get());
  GST_BUFFER_PTS(copy.get()) = to_ns(time_s_);
  GST_BUFFER_DTS(copy.get()) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION(copy.get()) = to_ns(result.weight_s);
  // After a still, the next step is counted from its last repeat.
  time_s_ += static_cast<double>(result.repeats - 1) / Cadence::kStillHz;
  writer_->push(std::move(copy), caps.get());
}

std::optional<std::string> Preview::finish() {
  try {
    if (writer_) writer_->finish();
  } catch (const std::runtime_error& error) {
    failure_ = error.what();
  }
  return failure_;
}

}  // namespace hdrb
