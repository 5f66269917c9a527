// The caps of the elements' pad templates.
#pragma once

#include <gst/video/video.h>

#include "common/handles.h"

namespace hdrb {

// Raw video in system memory, in each format for which `accepts` holds. Colorimetry stays open,
// or an upstream videoconvert would relabel SDR to fit.
CapsPtr raw_video_caps(bool (*accepts)(const GstVideoFormatInfo& format));

bool can_unpack(const GstVideoFormatInfo& format);

}  // namespace hdrb
