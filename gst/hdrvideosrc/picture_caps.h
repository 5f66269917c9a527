// A picture's format as caps.
#pragma once

#include <gst/video/video.h>

#include "common/handles.h"
#include "hdrvideosrc/pixel_layout.h"

namespace hdrb {

GstVideoInterlaceMode interlace_mode_of(Scanning scanning);

// For alternate fields, the caps describe the frame that two pictures make.
CapsPtr picture_caps(const PictureFormat& picture, const PixelLayout& layout,
                     GstVideoInterlaceMode mode);

struct PictureSample {
  CapsPtr caps;
  BufferPtr buffer;  // with a video meta, and without timestamps
};

// For a caller that keeps no state between pictures. Throws ReadError.
PictureSample picture_sample(const SourcePicture& picture);

}  // namespace hdrb
