#include "common/template_caps.h"

#include <vector>

#include "pixels/picture.h"

namespace hdrb {

CapsPtr raw_video_caps(bool (*accepts)(const GstVideoFormatInfo& format)) {
  guint count = 0;
  const GstVideoFormat* all = gst_video_formats_raw(&count);
  std::vector<GstVideoFormat> formats;
  for (guint i = 0; i < count; ++i) {
    if (accepts(*gst_video_format_get_info(all[i]))) formats.push_back(all[i]);
  }
  CapsPtr caps(gst_video_make_raw_caps(formats.data(), formats.size()));
  gst_caps_append(caps.get(),
                  gst_video_make_raw_caps_with_features(
                      formats.data(), formats.size(),
                      gst_caps_features_new(GST_CAPS_FEATURE_FORMAT_INTERLACED, nullptr)));
  gst_caps_set_simple(caps.get(), "width", GST_TYPE_INT_RANGE, 1, kMaxPictureSidePx, "height",
                      GST_TYPE_INT_RANGE, 1, kMaxPictureSidePx, nullptr);
  GST_MINI_OBJECT_FLAG_SET(caps.get(), GST_MINI_OBJECT_FLAG_MAY_BE_LEAKED);  // into a template
  return caps;
}

bool can_unpack(const GstVideoFormatInfo& format) {
  return format.unpack_func != nullptr && format.n_components > 0;
}

}  // namespace hdrb
