// Each frame's SMPTE timecode. It is counted by time, and so is the same after a seek.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "input/containers/container_header.h"
#include "input/ffmpeg.h"
#include "record/timecode.h"

namespace hdrb {

// The key, in a packet's and so in its frame's metadata, of the timecode in its SEI.
constexpr const char* kSeiTimecodeKey = "sei-timecode";

struct FrameTimecode {
  Timecode value;
  AVRational rate;  // at which it counts
};

struct StartTimecode {
  std::string text{};         // empty if there is none
  int frames_before = 0;      // from it to the first frame that can be decoded
  int base = 0;               // frames in its second, which may be half the video's; 0 is unknown
  std::vector<Edit> edits{};  // if there are any, `text` is at their media time 0

  bool operator==(const StartTimecode&) const = default;
};

class TimecodeCounter {
 public:
  // Counts from the start timecode or, if there is none, from the last frame that carried its own.
  // `rate` is in frames, not fields. `lost_frames` came between the start and this frame.
  std::optional<FrameTimecode> next(const AVFrame& frame, const StartTimecode& start,
                                    int64_t time_ns, AVRational rate, int lost_frames);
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
