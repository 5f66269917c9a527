#include "tool/preview.h"

#include <gst/video/video.h>

#include <algorithm>
#include <cmath>

namespace hdrb {
namespace {

// Square pixels, an even size, and enough of them for the panel.
std::string size_caps(const GstVideoInfo& info, bool sideways) {
  constexpr double kShortestLongSidePx = 640;
  constexpr double kLongestSidePx = 1920;
  double width = static_cast<double>(info.width) * info.par_n / info.par_d;
  double height = info.height;
  if (sideways) std::swap(width, height);
  const double long_side = std::max(width, height);
  const double scale = std::clamp(long_side, kShortestLongSidePx, kLongestSidePx) / long_side;
  const auto even = [&](double side) {
    return std::to_string(std::max(16L, 2 * std::lround(side * scale / 2)));
  };
  return "video/x-raw,pixel-aspect-ratio=1/1,width=" + even(width) + ",height=" + even(height);
}

// By GStreamer's own reading of the tag.
GstVideoOrientationMethod orientation_method(const std::string& tag) {
  GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
  if (tag.empty()) return method;
  const std::unique_ptr<GstTagList, MiniObjectReleaser> tags(
      gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, tag.c_str(), nullptr));
  gst_video_orientation_from_tag(tags.get(), &method);
  return method;
}

std::vector<ObjectPtr<GstElement>> preview_chain(const MeasuredFrame& first) {
  GstVideoInfo info;
  gst_video_info_from_caps(&info, first.caps);
  const GstVideoOrientationMethod turn = orientation_method(first.orientation);
  const bool sideways = turn == GST_VIDEO_ORIENTATION_90L || turn == GST_VIDEO_ORIENTATION_90R ||
                        turn == GST_VIDEO_ORIENTATION_UL_LR || turn == GST_VIDEO_ORIENTATION_UR_LL;
  const bool maps = has_element("hdrdisplaymap");
  const bool deep = !maps && GST_VIDEO_INFO_COMP_DEPTH(&info, 0) > 8;

  std::vector<ObjectPtr<GstElement>> chain;
  chain.push_back(make_element(maps ? "hdrdisplaymap" : "videoconvert",
                               {{"n-threads", "0"}, {"qos", "false"}}));
  chain.push_back(make_element(
      "capsfilter", {{"caps", deep ? "video/x-raw,format=I420_10LE" : "video/x-raw,format=I420"}}));
  chain.push_back(make_element("videoflip", {{"video-direction", std::to_string(turn)}}));
  chain.push_back(make_element("videoscale", {{"method", "bilinear2"}, {"n-threads", "0"}}));
  chain.push_back(make_element("capsfilter", {{"caps", size_caps(info, sideways)}}));
  chain.push_back(make_element("hdrbrightnessoverlay"));
  chain.push_back(make_element("x264enc", {{"speed-preset", "veryfast"},
                                           {"bframes", "0"},
                                           {"pass", "qual"},
                                           {"quantizer", "20"},
                                           {"bitrate", "50000"}}));
  return chain;
}

}  // namespace

void Preview::push(const MeasuredFrame& frame, double step_s) {
  if (writer_) {
    time_s_ += step_s;
  } else {
    writer_ = std::make_unique<VideoWriter>(path_, preview_chain(frame));
  }
  // The source's own times and rate may be missing or absurd, which a muxer does not forgive.
  const CapsPtr caps(gst_caps_copy(frame.caps));
  const double rate_hz = frame.conditions.caps_rate_hz;
  if (rate_hz > 1000.0)
    gst_caps_set_simple(caps.get(), "framerate", GST_TYPE_FRACTION, 0, 1, nullptr);
  BufferPtr copy(gst_buffer_copy(frame.buffer));
  GST_BUFFER_PTS(copy.get()) = std::llround(time_s_ * kNsPerSecond);
  GST_BUFFER_DTS(copy.get()) = GST_CLOCK_TIME_NONE;
  GST_BUFFER_DURATION(copy.get()) = std::llround(step_s * kNsPerSecond);
  writer_->push(std::move(copy), caps.get());
}

void Preview::finish() {
  if (writer_) writer_->finish();
}

}  // namespace hdrb
