// The video with the meters drawn in: upright, at most 1920 pixels a side, and for an SDR screen
// where hdrdisplaymap is installed.
#pragma once

#include "tool/scan/measuring_pipeline.h"
#include "tool/video_writer.h"

namespace hdrb {

class Preview {
 public:
  explicit Preview(std::string path) : path_(std::move(path)) {}

  // `step_s` is the time since the frame before.
  void push(const MeasuredFrame& frame, double step_s);
  void finish();

 private:
  std::string path_;
  std::unique_ptr<VideoWriter> writer_;  // made for the first frame
  double time_s_ = 0.0;
};

}  // namespace hdrb
