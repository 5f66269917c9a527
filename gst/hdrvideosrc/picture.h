// A decoded picture, with all that its caps and its buffer need.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "colour/stated_colour.h"
#include "hdrvideosrc/ffmpeg.h"
#include "hdrvideosrc/light_metadata.h"
#include "hdrvideosrc/timecode_counter.h"

namespace hdrb {

enum class Scanning { progressive, interleaved, single_field };

// What stays the same from picture to picture, and so goes into the caps.
struct PictureFormat {
  AVPixelFormat pixel_format = AV_PIX_FMT_NONE;
  int bits = 0;  // of the coded samples; 0 means the pixel format's depth
  int width_px = 0;
  int height_px = 0;
  int rate_numerator = 0;  // of pictures, which may be fields; 0 is unknown
  int rate_denominator = 1;
  int aspect_numerator = 1;
  int aspect_denominator = 1;
  Scanning scanning = Scanning::progressive;
  bool top_field_first = false;  // if interleaved
  AVChromaLocation chroma_location = AVCHROMA_LOC_UNSPECIFIED;
  StatedColour colour{};
  bool dolby_vision_5 = false;
  LightMetadata light{};

  bool operator==(const PictureFormat&) const = default;
};

struct SourcePicture {
  FramePtr frame;
  PictureFormat format{};
  std::optional<int64_t> time_ns{};  // stream time
  std::optional<int64_t> duration_ns{};
  bool damaged = false;
  std::optional<FrameTimecode> timecode{};
  std::string orientation{};
};

}  // namespace hdrb
