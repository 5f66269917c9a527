#include "input/containers/track.h"

extern "C" {
#include <libavutil/dovi_meta.h>
}

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <span>

namespace hdrb {
namespace {

// Profiles 10 and 20 have the same picture as profile 5 when their compatibility id is 0.
bool is_dolby_vision_5(const uint8_t* side_data) {
  const auto* record = reinterpret_cast<const AVDOVIDecoderConfigurationRecord*>(side_data);
  return record != nullptr &&
         (record->dv_profile == 5 ||
          (record->dv_profile >= 10 && record->dv_bl_signal_compatibility_id == 0));
}

std::string start_timecode(const AVFormatContext& format, const AVStream& stream) {
  std::string text = metadata_value(stream.metadata, "timecode");
  if (text.empty()) text = metadata_value(format.metadata, "timecode");
  for (const AVStream* other : std::span(format.streams, format.nb_streams)) {
    if (text.empty() && other->codecpar->codec_type == AVMEDIA_TYPE_DATA)
      text = metadata_value(other->metadata, "timecode");
  }
  return text;
}

}  // namespace

ContainerTags::ContainerTags(const AVFormatContext& format, const AVCodecParameters& parameters)
    : colour(stated_codes(parameters.color_trc, parameters.color_primaries, parameters.color_space,
                          stated_range(parameters.color_range))),
      chroma_location(parameters.chroma_location) {
  // QuickTime's nclc has no flag for the range, since its Y′CbCr is narrow.
  implies_narrow_range = colour.matrix && av_match_name("mov", format.iformat->name) != 0;
}

Track::Track(AVFormatContext& format, AVStream& stream, const ContainerTags& container_tags)
    : parameters(allocated(avcodec_parameters_alloc())),
      tags(container_tags),
      time_base(stream.time_base),
      frame_rate(plausible_rate(av_guess_frame_rate(&format, &stream, nullptr))),
      pixel_aspect(stream.sample_aspect_ratio),
      is_in_mxf(av_match_name("mxf", format.iformat->name) != 0),
      dolby_vision_5(is_dolby_vision_5(stream_side_data(stream, AV_PKT_DATA_DOVI_CONF))),
      orientation(orientation_tag(stream_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX))),
      timecode(start_timecode(format, stream)) {
  if (avcodec_parameters_copy(parameters.get(), stream.codecpar) < 0) throw std::bad_alloc();
  if (frame_rate.num == 0) frame_rate = plausible_rate(stream.avg_frame_rate);
  light.read_content_light(stream_side_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL));
  light.read_mastering_display(stream_side_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA));
}

std::optional<Range> stated_range(AVColorRange range) {
  if (range == AVCOL_RANGE_UNSPECIFIED) return std::nullopt;
  return range == AVCOL_RANGE_JPEG ? Range::full : Range::narrow;
}

std::string orientation_tag(const uint8_t* display_matrix) {
  if (display_matrix == nullptr) return "";
  const auto* matrix = reinterpret_cast<const int32_t*>(display_matrix);
  const bool flips = int64_t{matrix[0]} * matrix[4] < int64_t{matrix[1]} * matrix[3];
  // The tag flips from left to right first, and then turns clockwise.
  const double sign = flips ? -1.0 : 1.0;
  const long quarters =
      std::lround(std::atan2(sign * matrix[1], sign * matrix[0]) / (std::numbers::pi / 2));
  return fmt::format("{}rotate-{}", flips ? "flip-" : "", (quarters + 4) % 4 * 90);
}

AVRational plausible_rate(AVRational rate) {
  const bool plausible = rate.den > 0 && av_q2d(rate) >= 0.01 && av_q2d(rate) <= 1000.0;
  return plausible ? av_mul_q(rate, {1, 1}) : AVRational{0, 1};
}

}  // namespace hdrb
