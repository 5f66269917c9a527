#include "hdrvideosrc/picture_caps.h"

#include <optional>
#include <string>
#include <utility>

#include "common/video_stream.h"
#include "input/pictures/format_facts.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

constexpr int kIptC2Matrix = 15;  // of ITU-T H.273, which older FFmpeg has no name for

std::optional<ColourEncoding> special_encoding(const PictureFormat& picture) {
  if (picture.dolby_vision_5) return ColourEncoding::dolby_vision_5;
  if (picture.colour.transfer == AVCOL_TRC_SMPTE428) return ColourEncoding::st428;
  const int matrix = picture.colour.matrix.value_or(AVCOL_SPC_UNSPECIFIED);
  switch (matrix) {
    case AVCOL_SPC_ICTCP: return ColourEncoding::ictcp;
    case AVCOL_SPC_CHROMA_DERIVED_NCL: return ColourEncoding::derived;
    case AVCOL_SPC_BT2020_CL:
    case AVCOL_SPC_CHROMA_DERIVED_CL: return ColourEncoding::constant_luminance;
    case AVCOL_SPC_SMPTE2085: return ColourEncoding::ydzdx;
    case kIptC2Matrix: return ColourEncoding::ipt_c2;
    default: break;
  }
  const bool is_ycgco = matrix == AVCOL_SPC_YCGCO || matrix > kIptC2Matrix;
  return is_ycgco ? std::optional(ColourEncoding::ycgco) : std::nullopt;
}

void add_light(GstCaps* caps, const LightMetadata& light) {
  if (light.content) {
    GstVideoContentLightLevel level{};
    level.max_content_light_level = light.content->max_cll_nits;
    level.max_frame_average_light_level = light.content->max_fall_nits;
    gst_video_content_light_level_add_to_caps(&level, caps);
  }
  if (!light.display) return;
  const auto& [xy, peak_steps, black_steps] = *light.display;
  GstVideoMasteringDisplayInfo info{};
  for (size_t c = 0; c < 3; ++c) info.display_primaries[c] = {xy[2 * c], xy[2 * c + 1]};
  info.white_point = {xy[6], xy[7]};
  info.max_display_mastering_luminance = peak_steps;
  info.min_display_mastering_luminance = black_steps;
  gst_video_mastering_display_info_add_to_caps(&info, caps);
}

std::string chroma_site_text(AVChromaLocation location) {
  switch (location) {
    case AVCHROMA_LOC_LEFT: return "mpeg2";
    case AVCHROMA_LOC_CENTER: return "jpeg";
    case AVCHROMA_LOC_TOPLEFT: return "cosited";
    case AVCHROMA_LOC_TOP: return "v-cosited";
    default: return "";
  }
}

}  // namespace

GstVideoInterlaceMode interlace_mode_of(Scanning scanning) {
  if (scanning == Scanning::single_field) return GST_VIDEO_INTERLACE_MODE_ALTERNATE;
  return scanning == Scanning::interleaved ? GST_VIDEO_INTERLACE_MODE_INTERLEAVED
                                           : GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
}

CapsPtr picture_caps(const PictureFormat& picture, const PixelLayout& layout,
                     GstVideoInterlaceMode mode) {
  const int fields = mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE ? 2 : 1;
  const AVRational rate = av_div_q({picture.rate_numerator, picture.rate_denominator}, {fields, 1});
  CapsPtr caps(gst_caps_new_simple(
      "video/x-raw", "format", G_TYPE_STRING, gst_video_format_to_string(layout.format), "width",
      G_TYPE_INT, picture.width_px, "height", G_TYPE_INT, picture.height_px * fields, "framerate",
      GST_TYPE_FRACTION, rate.num, rate.den, "pixel-aspect-ratio", GST_TYPE_FRACTION,
      picture.aspect_numerator, picture.aspect_denominator, nullptr));
  const auto set_text = [&](const char* field, const std::string& text) {
    if (!text.empty()) gst_caps_set_simple(caps.get(), field, G_TYPE_STRING, text.c_str(), nullptr);
  };
  set_text("interlace-mode", gst_video_interlace_mode_to_string(mode));
  if (mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED)
    set_text("field-order", picture.top_field_first ? "top-field-first" : "bottom-field-first");
  if (mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
    gst_caps_set_features(caps.get(), 0,
                          gst_caps_features_new(GST_CAPS_FEATURE_FORMAT_INTERLACED, nullptr));
  }

  const std::optional<ColourEncoding> encoding = special_encoding(picture);
  set_text("colorimetry", colorimetry_text(picture));
  set_text(kLogCurveField, picture.log_curve);
  if (encoding) set_text(kEncodingField, name_of(*encoding));
  const GstVideoFormatInfo& format = *gst_video_format_get_info(layout.format);
  if (format.w_sub[1] > 0) set_text("chroma-site", chroma_site_text(picture.chroma_location));
  if (layout.bits < static_cast<int>(format.depth[0]))
    gst_caps_set_simple(caps.get(), kSignificantBitsField, G_TYPE_INT, layout.bits, nullptr);
  add_light(caps.get(), picture.light);
  return caps;
}

PictureSample picture_sample(const SourcePicture& picture) {
  const PixelLayout layout = pixel_layout(picture.format);
  CapsPtr caps = picture_caps(picture.format, layout, interlace_mode_of(picture.format.scanning));
  GstVideoInfo info;
  if (!gst_video_info_from_caps(&info, caps.get()))
    throw ReadError(ReadError::Kind::unsupported, "GStreamer cannot hold its pictures");
  return {std::move(caps), to_buffer(picture, layout, info, true)};
}

}  // namespace hdrb
