#include "common/video_stream.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

namespace hdrb {
namespace {

void read_transfer(GstVideoTransferFunction transfer, StreamColour& colour) {
  std::optional<Transfer>& tag = colour.tags.transfer;
  switch (transfer) {
    case GST_VIDEO_TRANSFER_SMPTE2084: tag = Transfer::pq; break;
    case GST_VIDEO_TRANSFER_ARIB_STD_B67: tag = Transfer::hlg; break;
    // These name a camera's curve, whose inverse is not the display's.
    case GST_VIDEO_TRANSFER_BT2020_10:
    case GST_VIDEO_TRANSFER_BT2020_12: colour.may_be_hlg = true; [[fallthrough]];
    case GST_VIDEO_TRANSFER_BT709:
    case GST_VIDEO_TRANSFER_BT601:
    case GST_VIDEO_TRANSFER_SMPTE240M: tag = Transfer::bt1886; break;
    case GST_VIDEO_TRANSFER_SRGB: tag = Transfer::srgb; break;
    case GST_VIDEO_TRANSFER_GAMMA10: tag = Transfer::gamma10; break;
    case GST_VIDEO_TRANSFER_GAMMA18: tag = Transfer::gamma18; break;
    case GST_VIDEO_TRANSFER_GAMMA20: tag = Transfer::gamma20; break;
    case GST_VIDEO_TRANSFER_GAMMA22: tag = Transfer::gamma22; break;
    case GST_VIDEO_TRANSFER_GAMMA28: tag = Transfer::gamma28; break;
    case GST_VIDEO_TRANSFER_ADOBERGB: tag = Transfer::adobergb; break;
    case GST_VIDEO_TRANSFER_LOG100:
      colour.unmeasurable_curve = "the log camera curve log100";
      break;
    case GST_VIDEO_TRANSFER_LOG316:
      colour.unmeasurable_curve = "the log camera curve log316";
      break;
    default: break;
  }
}

std::optional<Matrix> matrix_tag(GstVideoColorMatrix matrix) {
  switch (matrix) {
    case GST_VIDEO_COLOR_MATRIX_RGB: return Matrix::rgb;
    case GST_VIDEO_COLOR_MATRIX_FCC: return Matrix::fcc;
    case GST_VIDEO_COLOR_MATRIX_BT709: return Matrix::bt709;
    case GST_VIDEO_COLOR_MATRIX_BT601: return Matrix::bt601;
    case GST_VIDEO_COLOR_MATRIX_SMPTE240M: return Matrix::smpte240m;
    case GST_VIDEO_COLOR_MATRIX_BT2020: return Matrix::bt2020;
    default: return std::nullopt;
  }
}

std::optional<Primaries> primaries_tag(GstVideoColorPrimaries primaries) {
  switch (primaries) {
    case GST_VIDEO_COLOR_PRIMARIES_BT709: return Primaries::bt709;
    case GST_VIDEO_COLOR_PRIMARIES_BT470M: return Primaries::bt470m;
    case GST_VIDEO_COLOR_PRIMARIES_BT470BG: return Primaries::bt470bg;
    case GST_VIDEO_COLOR_PRIMARIES_SMPTE170M:
    case GST_VIDEO_COLOR_PRIMARIES_SMPTE240M: return Primaries::smpte170m;
    case GST_VIDEO_COLOR_PRIMARIES_FILM: return Primaries::film;
    case GST_VIDEO_COLOR_PRIMARIES_BT2020: return Primaries::bt2020;
    case GST_VIDEO_COLOR_PRIMARIES_ADOBERGB: return Primaries::adobergb;
    case GST_VIDEO_COLOR_PRIMARIES_SMPTEST428: return Primaries::xyz;
    case GST_VIDEO_COLOR_PRIMARIES_SMPTERP431: return Primaries::dci_p3;
    case GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432: return Primaries::p3;
    case GST_VIDEO_COLOR_PRIMARIES_EBU3213: return Primaries::ebu3213;
    default: return std::nullopt;
  }
}

void read_colorimetry(const std::string& text, StreamColour& colour) {
  GstVideoColorimetry tags{};
  if (!text.empty() && !gst_video_colorimetry_from_string(&tags, text.c_str())) {
    throw std::invalid_argument(
        fmt::format("the caps have a colorimetry that cannot be read: '{}'", text));
  }
  read_transfer(tags.transfer, colour);
  if (tags.transfer == GST_VIDEO_TRANSFER_BT709 &&
      tags.primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020)
    colour.may_be_hlg = true;
  colour.tags.matrix = matrix_tag(tags.matrix);
  colour.tags.primaries = primaries_tag(tags.primaries);
  if (tags.range == GST_VIDEO_COLOR_RANGE_0_255) colour.tags.range = Range::full;
  if (tags.range == GST_VIDEO_COLOR_RANGE_16_235) colour.tags.range = Range::narrow;
}

void read_encoding(const char* name, StreamColour& colour) {
  const std::optional<ColourEncoding> encoding = enum_named<ColourEncoding>(name);
  if (encoding == ColourEncoding::st428) {
    if (!colour.tags.transfer) colour.unmeasurable_curve = "the cinema curve of SMPTE ST 428";
  } else if (colour.tags.matrix) {
    return;
  } else if (encoding == ColourEncoding::ictcp) {
    colour.tags.matrix = Matrix::ictcp;
  } else if (encoding == ColourEncoding::derived) {
    colour.tags.matrix = Matrix::derived;
  } else if (encoding == ColourEncoding::dolby_vision_5) {
    colour.dolby_vision_5 = true;
  } else if (encoding == ColourEncoding::constant_luminance) {
    colour.unmeasurable_matrix = "constant luminance";
  } else {
    colour.unmeasurable_matrix = fmt::format("the matrix {}", name);
  }
}

DeclaredLight declared_light(const GstCaps* caps) {
  const auto known = [](double nits) { return nits > 0.0 ? std::optional(nits) : std::nullopt; };
  DeclaredLight declared;
  GstVideoContentLightLevel level;
  if (gst_video_content_light_level_from_caps(&level, caps)) {
    declared.max_cll_nits = known(level.max_content_light_level);
    declared.max_fall_nits = known(level.max_frame_average_light_level);
  }
  GstVideoMasteringDisplayInfo mastering;
  if (gst_video_mastering_display_info_from_caps(&mastering, caps)) {
    declared.mastering_peak_nits = known(mastering.max_display_mastering_luminance / 10000.0);
  }
  return declared;
}

}  // namespace

VideoStream::VideoStream(const GstCaps* caps) : declared(declared_light(caps)) {
  if (!gst_video_info_from_caps(&info, caps)) {
    throw std::invalid_argument(fmt::format("the caps do not describe raw video: {}",
                                            take_string(gst_caps_to_string(caps))));
  }
  const GstStructure* structure = gst_caps_get_structure(caps, 0);
  colorimetry = take_string(g_strdup(gst_structure_get_string(structure, "colorimetry")));
  read_colorimetry(colorimetry, colour);
  if (const char* encoding = gst_structure_get_string(structure, kEncodingField))
    read_encoding(encoding, colour);
  const char* log_curve = gst_structure_get_string(structure, kLogCurveField);
  if (log_curve != nullptr && !colour.tags.transfer)
    colour.unmeasurable_curve = log_curve_text(log_curve);
  if (int bits = 0; gst_structure_get_int(structure, kSignificantBitsField, &bits))
    narrow_to_significant_bits(bits);
  colour.model = GST_VIDEO_INFO_IS_RGB(&info)    ? ColourModel::rgb
                 : GST_VIDEO_INFO_IS_GRAY(&info) ? ColourModel::grey
                                                 : ColourModel::yuv;
  colour.subsampled = info.finfo->w_sub[1] > 0;
  colour.bits = static_cast<int>(info.finfo->depth[0]);
  colour.height_px = info.height;

  const char* site_name = gst_structure_get_string(structure, "chroma-site");
  const GstVideoChromaSite site = site_name != nullptr
                                      ? gst_video_chroma_site_from_string(site_name)
                                      : GST_VIDEO_CHROMA_SITE_UNKNOWN;
  if (site != GST_VIDEO_CHROMA_SITE_UNKNOWN) {
    chroma_on_left = (site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0;
    chroma_on_top = (site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0;
  }
  if (info.fps_n > 0 && info.fps_d > 0) {
    picture_rate_hz = (has_field_buffers() ? 2.0 : 1.0) * info.fps_n / info.fps_d;
  }
}

// Full-range codes scale by 2^bits - 1, so padding them with zeros would change their value.
void VideoStream::narrow_to_significant_bits(int bits) {
  const int spare_bits = static_cast<int>(info.finfo->depth[0]) - bits;
  if (bits <= 8 || spare_bits <= 0 || (info.finfo->flags & GST_VIDEO_FORMAT_FLAG_COMPLEX) != 0)
    return;
  GstVideoFormatInfo format = *info.finfo;
  for (guint c = 0; c < std::min(format.n_components, 3U); ++c) {
    format.depth[c] -= spare_bits;
    format.shift[c] += spare_bits;
  }
  narrowed_format_ = std::make_shared<const GstVideoFormatInfo>(format);
  info.finfo = narrowed_format_.get();
}

ResolvedSignal VideoStream::signal_after_meter(const std::optional<Conditions>& measured) const {
  if (!measured) return resolve_signal(colour, {}, {});
  const Signal& signal = measured->signal;
  if (measured->caps_colorimetry == kMappedColorimetry) return resolve_signal(colour, {}, {});
  const bool fits_format = colour.model != ColourModel::rgb || signal.matrix == Matrix::rgb;
  if (measured->caps_colorimetry == colorimetry && fits_format) return {signal, std::nullopt};
  // A converter changes matrix and range but, by default, only relabels the curve and primaries:
  // where those two tags are as the meter saw them, its overrides of them still hold.
  StreamColour seen;
  read_colorimetry(measured->caps_colorimetry, seen);
  SignalTags overrides;
  if (seen.tags.transfer == colour.tags.transfer && seen.may_be_hlg == colour.may_be_hlg)
    overrides.transfer = signal.transfer;
  if (seen.tags.primaries == colour.tags.primaries) overrides.primaries = signal.primaries;
  if (!colour.unmeasurable_matrix.empty()) overrides.matrix = signal.matrix;
  return resolve_signal(colour, overrides, signal.display);
}

}  // namespace hdrb
