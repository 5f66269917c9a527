// A picture's format as caps.
#pragma once

#include <gst/video/video.h>

#include "common/handles.h"
#include "hdrvideosrc/pixel_layout.h"

namespace hdrb {

// For alternate fields, the caps describe the frame that two pictures make.
CapsPtr picture_caps(const PictureFormat& picture, const PixelLayout& layout,
                     GstVideoInterlaceMode mode);

}  // namespace hdrb
