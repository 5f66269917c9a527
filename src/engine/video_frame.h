// What every door hands to the Meter.
#pragma once

#include <string>

#include "colour/resolve.h"
#include "pixels/picture.h"
#include "programme/reading.h"

namespace hdrb {

// What a stream says of itself. It may change at any frame.
struct VideoFormat {
  StreamColour colour{};
  std::string colorimetry{};  // the tags as GStreamer's caps spell them, for the log; may be empty
  double rate_hz = 0.0;       // pictures a second, which may be fields; 0 is unknown
  DeclaredLight declared{};

  bool operator==(const VideoFormat&) const = default;
};

// Which of a frame's rows a picture holds.
enum class FrameRows { all, top_field, bottom_field };

struct VideoFrame {
  VideoFormat format{};
  Picture picture{};  // its region is all that is shown; the Meter applies the user's crop
  FrameRows rows = FrameRows::all;
  FrameTime time{};
};

}  // namespace hdrb
