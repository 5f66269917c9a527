// The pictures that the benchmark runs on.
#pragma once

#include <gst/video/video.h>

#include <string>
#include <vector>

#include "common/handles.h"

namespace hdrb::bench {

constexpr const char* kPq = "bt2100-pq";
constexpr const char* kHlg = "bt2100-hlg";

// Enough different frames that none is still in a core's own caches when its turn comes again.
constexpr int kFrameCount = 8;

struct Frames {
  GstVideoInfo info{};
  std::vector<BufferPtr> buffers{};

  [[nodiscard]] std::string caps(const std::string& colorimetry) const;
  void save(const std::string& path) const;
};

// These four are I420_10LE.
Frames landscape_frames(int width_px, int height_px);
Frames black_frames(int width_px, int height_px);
Frames noise_frames(int width_px, int height_px);
// Every fourth frame of a clip in the folder that HDRBRIGHTNESS_CLIPS names, scaled to this size.
// Throws Skipped without that folder.
Frames clip_frames(const std::string& name, int width_px, int height_px);

Frames converted(const Frames& source, GstVideoFormat format, int width_px, int height_px);

}  // namespace hdrb::bench
