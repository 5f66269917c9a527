#include "input/containers/track.h"

extern "C" {
#include <libavutil/dovi_meta.h>
}

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <numbers>
#include <span>

#include "input/bytes/byte_order.h"
#include "input/containers/boxes.h"
#include "input/containers/camera_log.h"

namespace hdrb {
namespace {

bool is_dolby_vision_5(const uint8_t* side_data) {
  const auto* record = reinterpret_cast<const AVDOVIDecoderConfigurationRecord*>(side_data);
  return record != nullptr &&
         lacks_base_layer(record->dv_profile, record->dv_bl_signal_compatibility_id);
}

StartTimecode start_timecode(const AVFormatContext& format, const AVStream& stream) {
  StartTimecode start{metadata_value(stream.metadata, "timecode")};
  if (start.text.empty()) start.text = metadata_value(format.metadata, "timecode");
  for (const AVStream* other : std::span(format.streams, format.nb_streams)) {
    if (other->codecpar->codec_type != AVMEDIA_TYPE_DATA) continue;
    const std::string text = metadata_value(other->metadata, "timecode");
    if (start.text.empty()) start.text = text;
    if (text == start.text && start.base == 0)
      start.base = static_cast<int>(std::lround(av_q2d(plausible_rate(other->avg_frame_rate))));
  }
  return start;
}

std::string declared_log_curve(const AVFormatContext& format, const AVStream& stream) {
  for (const AVDictionary* metadata : {stream.metadata, format.metadata}) {
    const AVDictionaryEntry* entry = nullptr;
    while ((entry = av_dict_get(metadata, "", entry, AV_DICT_IGNORE_SUFFIX)) != nullptr) {
      if (const std::string curve = log_curve_in_entry(entry->key, entry->value); !curve.empty())
        return log_curve_name(curve);
    }
  }
  return "";
}

}  // namespace

ContainerTags::ContainerTags(const AVFormatContext& format, const AVCodecParameters& parameters)
    : colour(stated_codes(parameters.color_trc, parameters.color_primaries, parameters.color_space,
                          stated_range(parameters.color_range))),
      chroma_location(parameters.chroma_location) {
  // QuickTime's nclc has no flag for the range, since its Y′CbCr is narrow.
  implies_narrow_range = colour.matrix && av_match_name("mov", format.iformat->name) != 0;
}

CodecParameters::CodecParameters(const AVCodecParameters& original) {
  if (avcodec_parameters_copy(held_.get(), &original) < 0) throw std::bad_alloc();
}

Track::Track(AVFormatContext& format, AVStream& stream, const ContainerTags& container_tags)
    : parameters(*stream.codecpar),
      tags(container_tags),
      time_base(stream.time_base),
      frame_rate(plausible_rate(av_guess_frame_rate(&format, &stream, nullptr))),
      pixel_aspect(stream.sample_aspect_ratio),
      is_in_mxf(av_match_name("mxf", format.iformat->name) != 0),
      dolby_vision_5(is_dolby_vision_5(stream_side_data(stream, AV_PKT_DATA_DOVI_CONF))),
      log_curve(declared_log_curve(format, stream)),
      orientation(orientation_tag(stream_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX))),
      timecode(start_timecode(format, stream)) {
  if (frame_rate.num == 0) frame_rate = plausible_rate(stream.avg_frame_rate);
  light.read_content_light(stream_side_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL));
  light.read_mastering_display(stream_side_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA));
}

void Track::add(const PictureDescription& description) {
  if (parameters->codec_id == AV_CODEC_ID_NONE)
    parameters->codec_id = codec_of_tag(description.codec_tag);
  crop = description.crop;
  dolby_vision_5 = dolby_vision_5 || description.dolby_vision_5;
  if (!description.log_curve.empty()) log_curve = log_curve_name(description.log_curve);
  if (orientation.empty()) orientation = description.orientation;
}

void Track::take_own_tags(const PictureDescription& description) {
  tags.colour = description.colour;
  tags.implies_narrow_range = tags.colour.matrix.has_value();
  dolby_vision_5 = description.dolby_vision_5;
  light = {};
  light.read_content_light_box(as_bytes(description.content_light));
  light.read_mastering_display_box(as_bytes(description.mastering_display));
  const std::string& configuration = description.configuration;
  if (configuration.empty() || configuration.size() > INT_MAX / 2) return;
  av_freep(&parameters->extradata);
  parameters->extradata = static_cast<uint8_t*>(
      allocated(av_mallocz(configuration.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
  parameters->extradata_size = static_cast<int>(configuration.size());
  std::ranges::copy(configuration, parameters->extradata);
}

AVCodecID codec_of_tag(const std::string& tag) {
  if (tag == "dav1") return AV_CODEC_ID_AV1;  // Dolby Vision profile 10, which FFmpeg 5 lacks
  const std::array<const AVCodecTag*, 2> tables{avformat_get_mov_video_tags(), nullptr};
  return av_codec_get_id(tables.data(), static_cast<unsigned>(little_endian(tag)));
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
