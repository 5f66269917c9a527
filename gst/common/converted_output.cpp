#include "common/converted_output.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace hdrb {
namespace {

constexpr std::array kWritableFormats {
  GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_BGRx, GST_VIDEO_FORMAT_RGBx,
      GST_VIDEO_FORMAT_xRGB, GST_VIDEO_FORMAT_xBGR, GST_VIDEO_FORMAT_BGRA, GST_VIDEO_FORMAT_RGBA,
      GST_VIDEO_FORMAT_ARGB, GST_VIDEO_FORMAT_ABGR, GST_VIDEO_FORMAT_RGB, GST_VIDEO_FORMAT_BGR,
      GST_VIDEO_FORMAT_GBR,
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
      GST_VIDEO_FORMAT_I420_10LE, GST_VIDEO_FORMAT_P010_10LE, GST_VIDEO_FORMAT_GBR_10LE,
      GST_VIDEO_FORMAT_BGR10A2_LE, GST_VIDEO_FORMAT_RGB10A2_LE,
#endif
};

// Size, rate and interlacing pass through. The fields that describe the signal do not.
CapsPtr without_signal(const GstCaps* caps) {
  CapsPtr rest(gst_caps_copy(caps));
  for (guint i = 0; i < gst_caps_get_size(rest.get()); ++i) {
    gst_structure_remove_fields(gst_caps_get_structure(rest.get(), i), "format", "colorimetry",
                                "chroma-site", "content-light-level", "mastering-display-info",
                                nullptr);
  }
  return CapsPtr(gst_caps_simplify(rest.release()));
}

CapsPtr in_each_writable_format(const CapsPtr& shape, const OutputChoice& choice) {
  auto formats = kWritableFormats;
  std::ranges::stable_sort(formats, {}, [&](GstVideoFormat format) {
    const GstVideoFormatInfo* info = gst_video_format_get_info(format);
    return std::pair((info->depth[0] > 8) != choice.prefers_ten_bits,
                     GST_VIDEO_FORMAT_INFO_IS_RGB(info) != choice.prefers_rgb);
  });
  CapsPtr all(gst_caps_new_empty());
  for (const GstVideoFormat format : formats) {
    const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format));
    GstCaps* caps = gst_caps_copy(shape.get());
    gst_caps_set_simple(caps, "format", G_TYPE_STRING, gst_video_format_to_string(format),
                        "colorimetry", G_TYPE_STRING,
                        rgb ? choice.rgb_colorimetry : choice.ycbcr_colorimetry, nullptr);
    if (!rgb) gst_caps_set_simple(caps, "chroma-site", G_TYPE_STRING, "mpeg2", nullptr);
    gst_caps_append(all.get(), caps);
  }
  return all;
}

}  // namespace

bool can_write(const GstVideoFormatInfo& format) {
  return std::ranges::count(kWritableFormats, format.format) > 0;
}

CapsPtr converted_caps(GstPadDirection direction, GstCaps* caps, GstCaps* filter,
                       const OutputChoice& choice) {
  CapsPtr other = without_signal(caps);
  if (direction == GST_PAD_SINK) other = in_each_writable_format(other, choice);
  if (filter == nullptr) return other;
  return CapsPtr(gst_caps_intersect_full(other.get(), filter, GST_CAPS_INTERSECT_FIRST));
}

GstCaps* fixate_in_own_order(GstBaseTransform* element, GstPadDirection direction, GstCaps* caps,
                             GstCaps* others) {
  const CapsPtr allowed(others);
  return gst_caps_fixate(GST_BASE_TRANSFORM_GET_CLASS(element)->transform_caps(
      element, direction, caps, allowed.get()));
}

void check_output_size(const Region& source, const VideoStream& output,
                       const MappedPlanes& planes) {
  if (source.width != output.info.width || source.height > planes.height_px ||
      2 * source.height + 1 < output.info.height ||
      (!output.has_field_buffers() && source.height != output.info.height)) {
    throw std::invalid_argument("the buffer's crop meta does not have the size that the caps give");
  }
}

OutputPicture output_picture(const MappedPlanes& planes) {
  const GstVideoFormatInfo& format = planes.format;
  OutputPicture picture{.bits = static_cast<int>(format.depth[0])};
  picture.sample_bytes = format.pixel_stride[0] == 4 ? 4 : picture.bits > 8 ? 2 : 1;
  for (int c = 0; c < 3; ++c) {
    const auto offset = static_cast<int>(format.poffset[c]);
    OutputComponent& component = picture.components[c];
    component = {static_cast<uint8_t*>(planes.data[format.plane[c]]),
                 planes.strides[format.plane[c]], offset, format.pixel_stride[c],
                 static_cast<int>(format.shift[c])};
    if (picture.sample_bytes == 2 && offset > 0) component.offset_bytes = 2;  // given in samples
    if (picture.sample_bytes != 4) continue;
    if (picture.bits == 8) {
      component.shift_bits = 8 * (G_BYTE_ORDER == G_LITTLE_ENDIAN ? offset : 3 - offset);
    } else {  // libgstvideo gives no shifts for the 10-bit packed formats
      component.shift_bits = 10 * (format.format == GST_VIDEO_FORMAT_RGB10A2_LE ? c : 2 - c);
    }
  }
  return picture;
}

}  // namespace hdrb
