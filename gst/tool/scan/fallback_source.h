// uridecodebin, for a protocol, a container or a codec that only GStreamer has.
#pragma once

#include <optional>
#include <string>

#include "common/mapped_picture.h"
#include "engine/scan/frame_source.h"
#include "tool/pipeline.h"

namespace hdrb {

class FallbackFrames final : public FrameSource {
 public:
  // `stream` counts the video streams from 0, and -1 is the first.
  FallbackFrames(const std::string& uri, int stream);

  Step next() override;
  [[nodiscard]] Traits traits() const override { return traits_; }

  // These two are of the last frame.
  [[nodiscard]] GstSample* sample() const { return sample_.get(); }
  [[nodiscard]] std::string orientation() const { return orientation_at(sink_pad_of(sink_)); }

 private:
  std::vector<Warning> take_messages();
  VideoFrame map_sample();

  Pipeline pipeline_;
  GstElement* sink_;
  Traits traits_;
  std::optional<std::string> error_;  // until the frames before it have been taken
  int64_t last_frame_us_ = g_get_monotonic_time();
  std::unique_ptr<GstSample, MiniObjectReleaser> sample_;
  std::optional<VideoStream> stream_;
  std::optional<MappedPicture> mapped_;
};

}  // namespace hdrb
