// Each frame's SMPTE timecode. It is counted by time, and so is the same after a seek.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "hdrvideosrc/ffmpeg.h"

namespace hdrb {

struct Timecode {
  AVRational rate{0, 1};
  bool drop_frame = false;
  unsigned hours = 0;
  unsigned minutes = 0;
  unsigned seconds = 0;
  unsigned frames = 0;
};

class TimecodeCounter {
 public:
  // The container's timecode holds from the first frame on. Without one, the count goes from the
  // last frame that had its own. `rate` is of whole frames.
  std::optional<Timecode> next(const AVFrame& frame, const std::string& container_start,
                               int64_t time_ns, AVRational rate);
  // After a seek.
  void rewind() { latest_ = first_; }

 private:
  struct Anchor {
    std::string text;  // empty if there is no timecode
    int64_t time_ns;
  };

  std::optional<Anchor> first_;
  std::optional<Anchor> latest_;
};

}  // namespace hdrb
