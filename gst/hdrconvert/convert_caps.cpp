#include "hdrconvert/convert_caps.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <tuple>

#include "common/video_stream.h"

namespace hdrb {
namespace {

constexpr std::array kHdrOutputFormats {
#if G_BYTE_ORDER == G_LITTLE_ENDIAN
  GST_VIDEO_FORMAT_I420_10LE, GST_VIDEO_FORMAT_I422_10LE, GST_VIDEO_FORMAT_Y444_10LE,
      GST_VIDEO_FORMAT_I420_12LE, GST_VIDEO_FORMAT_I422_12LE, GST_VIDEO_FORMAT_Y444_12LE,
      GST_VIDEO_FORMAT_Y444_16LE, GST_VIDEO_FORMAT_P010_10LE, GST_VIDEO_FORMAT_P012_LE,
      GST_VIDEO_FORMAT_P016_LE, GST_VIDEO_FORMAT_Y210, GST_VIDEO_FORMAT_Y212_LE,
#endif
      GST_VIDEO_FORMAT_v210
};

// No light metadata is declared: the output's caps outlast any one input, and any one gain.
void remove_light_metadata(GstStructure* structure) {
  gst_structure_remove_fields(structure, "content-light-level", "mastering-display-info", nullptr);
}

// Lower is better: first lose no chroma and no depth, and then add as little as can be.
auto format_cost(const GstVideoFormatInfo& input, GstVideoFormat format) {
  const GstVideoFormatInfo& output = *gst_video_format_get_info(format);
  const auto halvings = [](const GstVideoFormatInfo& info) {
    return GST_VIDEO_FORMAT_INFO_IS_GRAY(&info) ? 2
                                                : static_cast<int>(info.w_sub[1] + info.h_sub[1]);
  };
  const int chroma_lost = halvings(output) - halvings(input);
  const int bits_lost = static_cast<int>(input.depth[0]) - static_cast<int>(output.depth[0]);
  return std::tuple(format != input.format, std::max(chroma_lost, 0), std::abs(chroma_lost),
                    std::max(bits_lost, 0), std::abs(bits_lost));
}

// Null if there is none.
const char* text_field(const GstCaps* caps, const char* field) {
  return gst_structure_get_string(gst_caps_get_structure(caps, 0), field);
}

// Narrows `caps` to those with this value, unless there are none.
bool prefer_value(CapsPtr& caps, const char* field, const char* value) {
  const CapsPtr wanted(gst_caps_copy(caps.get()));
  gst_caps_set_simple(wanted.get(), field, G_TYPE_STRING, value, nullptr);
  CapsPtr both(gst_caps_intersect_full(caps.get(), wanted.get(), GST_CAPS_INTERSECT_FIRST));
  if (gst_caps_is_empty(both.get())) return false;
  caps = std::move(both);
  return true;
}

// Decoders differ in which defaults they spell out, so the caps themselves cannot be compared.
bool has_same_raster(const GstVideoInfo& a, const GstVideoInfo& b) {
  const auto raster = [](const GstVideoInfo& info) {
    const GstVideoMultiviewMode views = GST_VIDEO_INFO_MULTIVIEW_MODE(&info);
    return std::tuple(info.width, info.height, info.fps_n, info.fps_d, info.par_n, info.par_d,
                      info.interlace_mode, GST_VIDEO_INFO_FIELD_ORDER(&info),
                      std::max(views, GST_VIDEO_MULTIVIEW_MODE_MONO));
  };
  return raster(a) == raster(b);
}

}  // namespace

bool is_hdr_output_format(const GstVideoFormatInfo& format) {
  return std::ranges::count(kHdrOutputFormats, format.format) > 0;
}

CapsPtr convertible_caps(GstPadDirection direction, const GstCaps* caps, GstCaps* filter) {
  CapsPtr shape(gst_caps_copy(caps));
  for (guint i = 0; i < gst_caps_get_size(shape.get()); ++i) {
    GstStructure* structure = gst_caps_get_structure(shape.get(), i);
    gst_structure_remove_fields(structure, "format", "colorimetry", "chroma-site", kEncodingField,
                                kLogCurveField, kSignificantBitsField, nullptr);
    remove_light_metadata(structure);
  }
  CapsPtr other(gst_caps_simplify(shape.release()));
  if (direction == GST_PAD_SINK) {
    // The source pad's template narrows the formats.
    CapsPtr hlg(gst_caps_copy(other.get()));
    gst_caps_set_simple(other.get(), "colorimetry", G_TYPE_STRING, GST_VIDEO_COLORIMETRY_BT2100_PQ,
                        nullptr);
    gst_caps_set_simple(hlg.get(), "colorimetry", G_TYPE_STRING, GST_VIDEO_COLORIMETRY_BT2100_HLG,
                        nullptr);
    gst_caps_append(other.get(), hlg.release());
  }
  if (filter == nullptr) return other;
  return CapsPtr(gst_caps_intersect_full(filter, other.get(), GST_CAPS_INTERSECT_FIRST));
}

CapsPtr choose_output_caps(const GstCaps* input, const GstCaps* allowed, GstCaps* current) {
  const VideoStream stream(input);
  if (current != nullptr && has_same_raster(stream.info, VideoStream(current).info) &&
      gst_caps_can_intersect(current, allowed))
    return CapsPtr(gst_caps_ref(current));

  CapsPtr caps(gst_caps_copy(allowed));
  for (const char* field : {"colorimetry", "format", "chroma-site"}) {
    if (const char* value = current != nullptr ? text_field(current, field) : nullptr)
      prefer_value(caps, field, value);
  }
  prefer_value(caps, "colorimetry",
               stream.colour.tags.transfer == Transfer::hlg ? GST_VIDEO_COLORIMETRY_BT2100_HLG
                                                            : GST_VIDEO_COLORIMETRY_BT2100_PQ);
  auto formats = kHdrOutputFormats;
  std::ranges::stable_sort(
      formats, {}, [&](GstVideoFormat format) { return format_cost(*stream.info.finfo, format); });
  for (const GstVideoFormat format : formats) {
    if (!prefer_value(caps, "format", gst_video_format_to_string(format))) continue;
    if (gst_video_format_get_info(format)->w_sub[1] == 0) break;
    // HDR that keeps its siting may pass untouched.
    const char* site = text_field(input, "chroma-site");
    const bool keeps_site = site != nullptr && stream.colour.subsampled &&
                            is_hdr(stream.colour.tags.transfer.value_or(Transfer::bt1886));
    if (!keeps_site || !prefer_value(caps, "chroma-site", site))
      prefer_value(caps, "chroma-site", "mpeg2");
    break;
  }
  CapsPtr fixed(gst_caps_make_writable(gst_caps_fixate(caps.release())));
  remove_light_metadata(gst_caps_get_structure(fixed.get(), 0));
  return fixed;
}

}  // namespace hdrb
