// Rewrites a picture whose pixel format GStreamer lacks in the nearest one that it has.
#pragma once

#include <gst/video/video.h>

#include <cstdint>

#include "input/ffmpeg.h"

namespace hdrb {

// The shallowest format that holds samples of this many bits.
GstVideoFormat repacked_format(const AVPixFmtDescriptor& format, int bits);

// Samples go unchanged into the top bits of the new ones. Those of fewer than 8 bits are scaled to
// 8, and the chroma of 4:4:0 is interpolated down the picture, as the meter itself would do it.
void repack(const AVFrame& frame, int bits, AVChromaLocation chroma_location,
            const GstVideoInfo& info, uint8_t* out);

}  // namespace hdrb
