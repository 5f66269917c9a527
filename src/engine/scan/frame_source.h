// Where a scan or a monitor gets its frames.
#pragma once

#include <optional>
#include <vector>

#include "engine/video_frame.h"

namespace hdrb {

struct SourcePicture;

class FrameSource {
 public:
  // What it points to is valid until the next one.
  struct Step {
    std::vector<Warning> warnings{};         // they came before the frame
    std::optional<VideoFrame> frame{};       // its running time is its stream time
    const SourcePicture* picture = nullptr;  // the same frame, if FFmpeg decoded it
    bool has_ended = false;
  };

  // They are known from the first frame on.
  struct Traits {
    bool is_live = false;
    bool can_seek = false;
    std::optional<uint64_t> duration_ns{};
  };

  FrameSource() = default;
  FrameSource(const FrameSource&) = delete;
  FrameSource& operator=(const FrameSource&) = delete;
  virtual ~FrameSource() = default;

  // Waits for a tenth of a second at most, so a step may be empty. A failure is thrown after the
  // frames that came before it, and its text may hold a URL's secrets.
  virtual Step next() = 0;
  [[nodiscard]] virtual Traits traits() const = 0;
};

}  // namespace hdrb
