// What a container says of one video stream.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "colour/stated_colour.h"
#include "input/containers/picture_description.h"
#include "input/ffmpeg.h"
#include "input/pictures/light_metadata.h"
#include "input/time/timecode_counter.h"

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

// Owns an AVCodecParameters, and copies it when it is copied.
class CodecParameters {
 public:
  CodecParameters() = default;
  explicit CodecParameters(const AVCodecParameters& original);
  CodecParameters(const CodecParameters& other) : CodecParameters(*other) {}
  CodecParameters& operator=(const CodecParameters&) = delete;
  ~CodecParameters() = default;

  AVCodecParameters& operator*() const { return *held_; }
  AVCodecParameters* operator->() const { return held_.get(); }

 private:
  AvPtr<AVCodecParameters, avcodec_parameters_free> held_{allocated(avcodec_parameters_alloc())};
};

// Packets with another Track than the one before are another video, with a decoder of its own.
struct Track {
  Track() = default;
  Track(AVFormatContext& format, AVStream& stream, const ContainerTags& container_tags);

  // Adds what FFmpeg does not read.
  void add(const PictureDescription& description);
  // Replaces the tags and the decoder's configuration, for one description among several.
  void take_own_tags(const PictureDescription& description);

  CodecParameters parameters;
  ContainerTags tags;
  AVRational time_base{1, 1};
  AVRational frame_rate{0, 1};    // 0 is unknown
  AVRational pixel_aspect{0, 1};  // 0 is unknown
  LightMetadata light;
  std::optional<ContainerCrop> crop;
  int tile_columns = 1;  // each tile is a packet, and `parameters` has the size of the whole
  int tile_rows = 1;
  bool is_in_mxf = false;
  bool starts_whole = false;  // it is no recording, so any frame lost at its start is damage
  bool dolby_vision_5 = false;
  bool has_gain_map = false;
  std::string log_curve;    // a camera's, by name; usually empty
  std::string orientation;  // as GStreamer's tag; empty if there is no display matrix
  StartTimecode timecode;
};

// For a sample description's or a HEIF item's type. AV_CODEC_ID_NONE if it is unknown.
AVCodecID codec_of_tag(const std::string& tag);

std::optional<Range> stated_range(AVColorRange range);

// GStreamer's image-orientation tag for FFmpeg's display matrix. Empty for null.
std::string orientation_tag(const uint8_t* display_matrix);

// 0 unless it lies between a frame in 100 s and 1000 frames a second.
AVRational plausible_rate(AVRational rate);

}  // namespace hdrb
