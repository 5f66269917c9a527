#include "hdrdisplaymap/output_formats.h"

#include <algorithm>

namespace hdrb {
namespace {

constexpr std::array kOutputFormats {
  GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_BGRx, GST_VIDEO_FORMAT_RGBx,
      GST_VIDEO_FORMAT_xRGB, GST_VIDEO_FORMAT_xBGR, GST_VIDEO_FORMAT_BGRA, GST_VIDEO_FORMAT_RGBA,
      GST_VIDEO_FORMAT_ARGB, GST_VIDEO_FORMAT_ABGR, GST_VIDEO_FORMAT_RGB, GST_VIDEO_FORMAT_BGR,
      GST_VIDEO_FORMAT_GBR,
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
      GST_VIDEO_FORMAT_I420_10LE, GST_VIDEO_FORMAT_P010_10LE, GST_VIDEO_FORMAT_GBR_10LE,
      GST_VIDEO_FORMAT_BGR10A2_LE, GST_VIDEO_FORMAT_RGB10A2_LE,
#endif
};

const char* colorimetry_of(DeviceCurve curve, bool rgb) {
  switch (curve) {
    case DeviceCurve::srgb: return rgb ? "sRGB" : "2:3:7:1";
    case DeviceCurve::pq: return rgb ? "1:1:14:7" : "bt2100-pq";
    default: return rgb ? "1:1:5:1" : "bt709";
  }
}

// Size, rate and interlacing pass through. All that describes the signal does not.
CapsPtr without_signal(const GstCaps* caps) {
  CapsPtr rest(gst_caps_copy(caps));
  for (guint i = 0; i < gst_caps_get_size(rest.get()); ++i) {
    gst_structure_remove_fields(gst_caps_get_structure(rest.get(), i), "format", "colorimetry",
                                "chroma-site", "content-light-level", "mastering-display-info",
                                nullptr);
  }
  return CapsPtr(gst_caps_simplify(rest.release()));
}

}  // namespace

bool is_output_format(const GstVideoFormatInfo& format) {
  return std::ranges::count(kOutputFormats, format.format) > 0;
}

CapsPtr output_caps_for(const GstCaps* input, const MapSettings& settings) {
  const int bits = settings.device.bits;
  const bool wants_ten_bits = bits > 8 || (bits == 0 && settings.curve == DeviceCurve::pq);
  auto formats = kOutputFormats;
  std::ranges::stable_sort(formats, {}, [&](GstVideoFormat format) {
    const GstVideoFormatInfo* info = gst_video_format_get_info(format);
    // Only RGB carries each of a coarse device's own codes exactly.
    return std::pair((info->depth[0] > 8) != wants_ten_bits,
                     GST_VIDEO_FORMAT_INFO_IS_RGB(info) != (bits > 0));
  });

  const CapsPtr shape = without_signal(input);
  CapsPtr all(gst_caps_new_empty());
  for (const GstVideoFormat format : formats) {
    const bool rgb = GST_VIDEO_FORMAT_INFO_IS_RGB(gst_video_format_get_info(format));
    GstCaps* caps = gst_caps_copy(shape.get());
    gst_caps_set_simple(caps, "format", G_TYPE_STRING, gst_video_format_to_string(format),
                        "colorimetry", G_TYPE_STRING, colorimetry_of(settings.curve, rgb), nullptr);
    if (!rgb) gst_caps_set_simple(caps, "chroma-site", G_TYPE_STRING, "mpeg2", nullptr);
    gst_caps_append(all.get(), caps);
  }
  return all;
}

CapsPtr input_caps_for(const GstCaps* output) { return without_signal(output); }

OutputPicture device_picture(const MappedPlanes& planes) {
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
    } else {  // libgstvideo does not say
      component.shift_bits = 10 * (format.format == GST_VIDEO_FORMAT_RGB10A2_LE ? c : 2 - c);
    }
  }
  return picture;
}

}  // namespace hdrb
