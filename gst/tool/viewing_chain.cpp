#include "tool/viewing_chain.h"

#include <fmt/format.h>
#include <gst/video/video.h>

#include <algorithm>
#include <cmath>

#include "tool/pipeline.h"

namespace hdrb {
namespace {

// The white that HDR is mapped to. With less, a bright sky loses its clouds. With more, a dark
// scene is hard to make out.
constexpr const char* kScreenWhiteNits = "400";

// Square pixels and an even size.
std::string size_caps(const GstVideoInfo& info, bool sideways, ViewingSize size) {
  double width = static_cast<double>(info.width) * info.par_n / info.par_d;
  double height = info.height;
  if (sideways) std::swap(width, height);
  const double long_side = std::max(width, height);
  const double scale =
      std::clamp<double>(long_side, size.min_long_side_px, size.max_long_side_px) / long_side;
  const auto even = [&](double side) { return std::max(16L, 2 * std::lround(side * scale / 2)); };
  return fmt::format("video/x-raw,pixel-aspect-ratio=1/1,width={},height={}", even(width),
                     even(height));
}

GstVideoOrientationMethod orientation_method(const std::string& tag) {
  GstVideoOrientationMethod method = GST_VIDEO_ORIENTATION_IDENTITY;
  if (tag.empty()) return method;
  const std::unique_ptr<GstTagList, MiniObjectReleaser> tags(
      gst_tag_list_new(GST_TAG_IMAGE_ORIENTATION, tag.c_str(), nullptr));
  gst_video_orientation_from_tag(tags.get(), &method);
  return method;
}

GstPadProbeReturn drop_tags(GstPadProbeInfo* info) {
  return GST_EVENT_TYPE(info->data) == GST_EVENT_TAG ? GST_PAD_PROBE_DROP : GST_PAD_PROBE_OK;
}

}  // namespace

CapsPtr progressive_caps(const GstCaps* caps) {
  GstVideoInfo info;
  gst_video_info_from_caps(&info, caps);
  CapsPtr progressive(
      gst_caps_new_full(gst_structure_copy(gst_caps_get_structure(caps, 0)), nullptr));
  GstStructure* structure = gst_caps_get_structure(progressive.get(), 0);
  gst_structure_remove_field(structure, "field-order");
  gst_structure_set(structure, "interlace-mode", G_TYPE_STRING, "progressive", nullptr);
  if (info.interlace_mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
    gst_structure_set(structure, "height", G_TYPE_INT, GST_VIDEO_INFO_FIELD_HEIGHT(&info),
                      "pixel-aspect-ratio", GST_TYPE_FRACTION, info.par_n, 2 * info.par_d,
                      "framerate", GST_TYPE_FRACTION, 2 * info.fps_n, info.fps_d, nullptr);
  }
  return progressive;
}

BufferPtr progressive_frame(GstBuffer* frame, const GstCaps* progressive) {
  GstVideoInfo info;
  gst_video_info_from_caps(&info, progressive);
  BufferPtr copy(gst_buffer_copy(frame));
  // A single field's meta may give the height of the whole frame.
  GstVideoMeta* meta = gst_buffer_get_video_meta(copy.get());
  if (meta != nullptr && GST_BUFFER_FLAG_IS_SET(frame, GST_VIDEO_BUFFER_FLAG_ONEFIELD))
    meta->height = std::min<guint>(meta->height, info.height);
  GST_BUFFER_FLAG_UNSET(copy.get(),
                        GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TOP_FIELD);
  return copy;
}

std::vector<ObjectPtr<GstElement>> viewing_chain(const GstCaps* caps,
                                                 const std::string& orientation, ViewingSize size,
                                                 bool false_colour) {
  GstVideoInfo info;
  gst_video_info_from_caps(&info, caps);
  const GstVideoOrientationMethod turn = orientation_method(orientation);
  const bool sideways = turn == GST_VIDEO_ORIENTATION_90L || turn == GST_VIDEO_ORIENTATION_90R ||
                        turn == GST_VIDEO_ORIENTATION_UL_LR || turn == GST_VIDEO_ORIENTATION_UR_LL;
  std::vector<ObjectPtr<GstElement>> chain;
  const auto add = [&](const char* factory,
                       const std::vector<std::pair<const char*, std::string>>& properties) {
    chain.push_back(make_element(factory, properties));
  };
  const char* format = "I420";
  if (false_colour) {
    // hdrfalsecolour needs the orientation tag to draw its legend upright. The tag is dropped after
    // it, because this chain turns the picture itself.
    if (turn != GST_VIDEO_ORIENTATION_IDENTITY)
      add("taginject", {{"tags", fmt::format("{}={}", GST_TAG_IMAGE_ORIENTATION, orientation)}});
    add("hdrfalsecolour", {{"n-threads", "0"}, {"qos", "false"}});
    add_probe(source_pad_of(chain.back().get()), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drop_tags);
  } else if (has_element("hdrdisplaymap")) {
    add("hdrdisplaymap", {{"n-threads", "0"}, {"qos", "false"}, {"white", kScreenWhiteNits}});
  } else {
    add("videoconvert", {{"n-threads", "0"}, {"qos", "false"}});
    if (GST_VIDEO_INFO_COMP_DEPTH(&info, 0) > 8) format = "I420_10LE";
  }
  add("capsfilter", {{"caps", fmt::format("video/x-raw,format={}", format)}});
  add("videoflip", {{"video-direction", std::to_string(turn)}});
  add("videoscale", {{"method", "bilinear2"}, {"n-threads", "0"}});
  add("capsfilter", {{"caps", size_caps(info, sideways, size)}});
  return chain;
}

}  // namespace hdrb
