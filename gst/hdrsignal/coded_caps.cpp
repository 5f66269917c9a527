#include "hdrsignal/coded_caps.h"

#include <fmt/format.h>

#include <stdexcept>

#include "hdrsignal/mapped_bytes.h"

namespace hdrb {

Framing configure_from_caps(const GstCaps* caps, TransferTracker& tracker) {
  const GstStructure* structure = gst_caps_get_structure(caps, 0);
  const Codec codec = gst_structure_has_name(structure, "video/x-h264") ? Codec::h264 : Codec::h265;
  const auto unparsed = [&](const char* fault) {
    return std::invalid_argument(fmt::format("{}: put {} before hdrsignal", fault,
                                             codec == Codec::h264 ? "h264parse" : "h265parse"));
  };
  const char* format = gst_structure_get_string(structure, "stream-format");
  const GValue* codec_data = gst_structure_get_value(structure, "codec_data");
  if (format != nullptr ? g_str_equal(format, "byte-stream") : codec_data == nullptr) {
    const char* alignment = gst_structure_get_string(structure, "alignment");
    if (g_strcmp0(alignment, "au") != 0 && g_strcmp0(alignment, "nal") != 0)
      throw unparsed("the byte stream is not divided into access units or NAL units");
    tracker.configure(codec, {});
    return {codec, 0};
  }
  if (codec_data == nullptr || !GST_VALUE_HOLDS_BUFFER(codec_data)) {
    // avc3 and hev1 may do without, and their lengths then have four bytes.
    tracker.configure(codec, {});
    return {codec, DecoderConfiguration{}.length_bytes};
  }
  const MappedBytes mapped(gst_value_get_buffer(codec_data));
  const auto configuration = parse_decoder_configuration(mapped.bytes(), codec);
  if (!configuration) throw std::invalid_argument("the codec_data in the caps is truncated");
  tracker.configure(codec, configuration->units);
  return {codec, configuration->length_bytes};
}

CapsPtr with_colour(GstCaps* caps, const ColourCodes& codes) {
  GstVideoColorimetry colorimetry{};
  const char* stated = gst_structure_get_string(gst_caps_get_structure(caps, 0), "colorimetry");
  if (stated != nullptr) gst_video_colorimetry_from_string(&colorimetry, stated);
  const GstVideoColorimetry before = colorimetry;
  // Each enumeration's 0 is "unknown".
  const auto replace = [](auto& part, auto value) { part = value != 0 ? value : part; };
  replace(colorimetry.primaries, gst_video_color_primaries_from_iso(codes.primaries));
  replace(colorimetry.transfer, gst_video_transfer_function_from_iso(codes.transfer));
  replace(colorimetry.matrix, gst_video_color_matrix_from_iso(codes.matrix));
  if (colorimetry.primaries == before.primaries && colorimetry.transfer == before.transfer &&
      colorimetry.matrix == before.matrix)
    return CapsPtr(gst_caps_ref(caps));
  CapsPtr tagged(gst_caps_copy(caps));
  gst_caps_set_simple(tagged.get(), "colorimetry", G_TYPE_STRING,
                      take_string(gst_video_colorimetry_to_string(&colorimetry)).c_str(), nullptr);
  return tagged;
}

CapsPtr without_colorimetry(const GstCaps* caps) {
  CapsPtr rest(gst_caps_copy(caps));
  for (guint i = 0; i < gst_caps_get_size(rest.get()); ++i)
    gst_structure_remove_field(gst_caps_get_structure(rest.get(), i), "colorimetry");
  return rest;
}

}  // namespace hdrb
