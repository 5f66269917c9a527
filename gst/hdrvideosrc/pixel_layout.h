// FFmpeg's pixel formats as GStreamer's, and frames as buffers.
#pragma once

#include <gst/video/video.h>

#include "common/handles.h"
#include "input/pictures/source_picture.h"

namespace hdrb {

struct PixelLayout {
  GstVideoFormat format = GST_VIDEO_FORMAT_UNKNOWN;
  int bits = 0;  // the samples' true depth, which may be less than the format's
  bool needs_repacking = false;
};

// Throws ReadError, naming the format, for floating point, XYZ and Bayer pictures.
PixelLayout pixel_layout(const PictureFormat& picture);

// The buffer shares the frame's memory, unless it has to be repacked, or its rows are padded and
// downstream does not take a video meta. It has the flags and the timecode, but no timestamps.
BufferPtr to_buffer(const SourcePicture& picture, const PixelLayout& layout,
                    const GstVideoInfo& info, bool takes_video_meta);

}  // namespace hdrb
