// What a container says of one video stream.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "colour/stated_colour.h"
#include "input/ffmpeg.h"
#include "input/pictures/light_metadata.h"

namespace hdrb {

// Probing overwrites these with the stream's own, so they are read before it.
struct ContainerTags {
  ContainerTags() = default;
  ContainerTags(const AVFormatContext& format, const AVCodecParameters& parameters);

  StatedColour colour;
  AVChromaLocation chroma_location = AVCHROMA_LOC_UNSPECIFIED;
  bool implies_narrow_range = false;
  // Of the programme that this may be an advert in. It counts only where nothing else is stated.
  std::optional<int> programme_transfer;
};

struct Track {
  Track(AVFormatContext& format, AVStream& stream, const ContainerTags& container_tags);

  AvPtr<AVCodecParameters, avcodec_parameters_free> parameters;
  ContainerTags tags;
  AVRational time_base;
  AVRational frame_rate;    // 0 is unknown
  AVRational pixel_aspect;  // 0 is unknown
  LightMetadata light;
  bool is_in_mxf = false;
  bool dolby_vision_5 = false;
  std::string orientation;  // as GStreamer's tag; empty if there is no display matrix
  std::string timecode;     // of the first frame; may be empty
};

std::optional<Range> stated_range(AVColorRange range);

// GStreamer's image-orientation tag for FFmpeg's display matrix. Empty for null.
std::string orientation_tag(const uint8_t* display_matrix);

// 0 unless it lies between a frame in 100 s and 1000 frames a second.
AVRational plausible_rate(AVRational rate);

}  // namespace hdrb
