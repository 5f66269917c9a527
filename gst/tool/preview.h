// The video with the meters drawn in: upright, at most 1920 pixels a side, and for an SDR screen
// where hdrdisplaymap is installed.
#pragma once

#include <optional>

#include "programme/events.h"
#include "tool/video_writer.h"

namespace hdrb {

struct MeasuredFrame {
  GstBuffer* buffer;
  GstCaps* caps;
  std::string orientation;  // the image-orientation tag, if any
  const FrameResult& result;
  const Conditions& conditions;
};

// The scan must go on if the preview fails, so these methods do not throw.
class Preview {
 public:
  Preview(VideoFile file, bool false_colour)
      : file_(std::move(file)), false_colour_(false_colour) {}

  void push(const MeasuredFrame& frame);
  // Returns why it failed, if it did.
  std::optional<std::string> finish();

 private:
  void write(const MeasuredFrame& frame);

  VideoFile file_;
  bool false_colour_;
  std::unique_ptr<VideoWriter> writer_;  // made for the first frame
  double time_s_ = 0.0;
  std::optional<std::string> failure_;
};

}  // namespace hdrb
