// Encodes frames into a video file.
#pragma once

#include "report/outputs/output_file.h"
#include "tool/pipeline.h"

namespace hdrb {

// Its methods throw std::runtime_error.
class VideoWriter {
 public:
  // `chain` takes raw video and ends in an encoded stream. A name in .mkv, or "-", makes Matroska;
  // any other makes MP4.
  VideoWriter(const std::string& path, std::vector<ObjectPtr<GstElement>> chain);

  void push(BufferPtr frame, GstCaps* caps);
  void finish();

 private:
  OutputFile file_;
  ObjectPtr<GstPad> pad_;
  Pipeline pipeline_;
};

}  // namespace hdrb
