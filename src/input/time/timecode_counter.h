// Each frame's SMPTE timecode. It is counted by time, and so is the same after a seek.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "input/ffmpeg.h"
#include "record/timecode.h"

namespace hdrb {

struct FrameTimecode {
  Timecode value;
  AVRational rate;
};

struct StartTimecode {
  std::string text{};     // empty if there is none
  int frames_before = 0;  // from it to the first frame that can be decoded

  bool operator==(const StartTimecode&) const = default;
};

class TimecodeCounter {
 public:
  // Counts from the start timecode or, if there is none, from the last frame that carried its own.
  // `rate` is in frames, not fields.
  std::optional<FrameTimecode> next(const AVFrame& frame, const StartTimecode& start,
                                    int64_t time_ns, AVRational rate);
  // After a seek.
  void rewind() { latest_ = first_; }

 private:
  struct Anchor {
    StartTimecode timecode;
    int64_t time_ns;
  };

  std::optional<Anchor> first_;
  std::optional<Anchor> latest_;
};

}  // namespace hdrb
