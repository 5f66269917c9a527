// Turns single frames into small JPEGs for an SDR screen.
#pragma once

#include <optional>
#include <string>

#include "tool/measuring_options.h"
#include "tool/pipeline.h"

namespace hdrb {

class JpegMaker {
 public:
  JpegMaker(MeasuringOptions options, int long_side_px);

  // Throws std::runtime_error.
  std::string jpeg_of(GstSample* frame, const std::string& orientation);

 private:
  void build(GstCaps* caps, const std::string& orientation);

  MeasuringOptions options_;
  int long_side_px_;
  std::string jpeg_;
  CapsPtr caps_;
  std::optional<Pipeline> pipeline_;  // it has no thread: a frame is done when its push returns
  GstPad* input_ = nullptr;
};

}  // namespace hdrb
