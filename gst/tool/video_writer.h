// Encodes frames into a video file.
#pragma once

#include "report/outputs/output_file.h"
#include "tool/pipeline.h"

namespace hdrb {

struct VideoFile {
  std::string path;  // its extension chooses the container; "-" is Matroska on standard output
  // Without this, a file there that this program did not write is kept under another name.
  bool may_replace = false;

  [[nodiscard]] bool is_webm() const;
};

// Its methods throw std::runtime_error.
class VideoWriter {
 public:
  // `chain` takes raw video and ends in an encoded stream.
  VideoWriter(const VideoFile& file, std::vector<ObjectPtr<GstElement>> chain);

  void push(BufferPtr frame, GstCaps* caps);
  void finish();

 private:
  void keep_earlier_file() const;

  VideoFile video_;
  OutputFile file_;
  ObjectPtr<GstPad> pad_;
  Pipeline pipeline_;
};

}  // namespace hdrb
