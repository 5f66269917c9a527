#include "hdrvideosrc/picture_caps.h"

#include <optional>
#include <string>

#include "common/video_stream.h"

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

std::string colorimetry_text(const StatedColour& codes, bool matrix_is_special) {
  GstVideoColorimetry colorimetry{};
  if (codes.range) {
    colorimetry.range =
        codes.range == Range::full ? GST_VIDEO_COLOR_RANGE_0_255 : GST_VIDEO_COLOR_RANGE_16_235;
  }
  if (codes.matrix && !matrix_is_special)
    colorimetry.matrix = gst_video_color_matrix_from_iso(*codes.matrix);
  if (codes.primaries) colorimetry.primaries = gst_video_color_primaries_from_iso(*codes.primaries);
  const int transfer = codes.transfer.value_or(AVCOL_TRC_UNSPECIFIED);
  colorimetry.transfer = gst_video_transfer_function_from_iso(transfer);
  // Within the nominal range these are the curve of BT.709.
  if (transfer == AVCOL_TRC_IEC61966_2_4 || transfer == AVCOL_TRC_BT1361_ECG)
    colorimetry.transfer = GST_VIDEO_TRANSFER_BT709;
  return take_string(gst_video_colorimetry_to_string(&colorimetry));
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
  set_text("colorimetry",
           colorimetry_text(picture.colour, encoding && encoding != ColourEncoding::st428));
  if (encoding) set_text(kEncodingField, name_of(*encoding));
  const GstVideoFormatInfo& format = *gst_video_format_get_info(layout.format);
  if (format.w_sub[1] > 0) set_text("chroma-site", chroma_site_text(picture.chroma_location));
  if (layout.bits < static_cast<int>(format.depth[0]))
    gst_caps_set_simple(caps.get(), kSignificantBitsField, G_TYPE_INT, layout.bits, nullptr);
  set_text("content-light-level", picture.light.content_light_level);
  set_text("mastering-display-info", picture.light.mastering_display);
  return caps;
}

}  // namespace hdrb
