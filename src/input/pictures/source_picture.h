// A decoded picture, with its format, time and timecode.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "colour/stated_colour.h"
#include "input/ffmpeg.h"
#include "input/pictures/light_metadata.h"
#include "input/time/timecode_counter.h"
#include "programme/cue.h"

namespace hdrb {

enum class Scanning { progressive, interleaved, single_field };

// What stays the same from picture to picture.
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
  bool tags_agree = true;  // the container's with the stream's
  bool dolby_vision_5 = false;
  std::string log_curve{};  // a camera's, by name, in place of the transfer
  LightMetadata light{};

  bool operator==(const PictureFormat&) const = default;
};

struct SourcePicture {
  FramePtr frame;
  PictureFormat format{};
  std::optional<int64_t> time_ns{};  // stream time
  std::optional<int64_t> duration_ns{};
  bool damaged = false;
  int lost_frames = 0;  // between the start and this, the first picture
  std::optional<FrameTimecode> timecode{};
  std::string orientation{};  // as GStreamer's tag; empty if none is stated
  std::optional<Cue> cue{};   // it is the first picture after this cue

  [[nodiscard]] bool is_bottom_field() const {
    return format.scanning == Scanning::single_field && !is_top_field_first(*frame);
  }
};

}  // namespace hdrb
