// Reads and rewrites the caps of H.264 and H.265 video.
#pragma once

#include <gst/video/video.h>

#include "bitstream/transfer_tracker.h"
#include "common/handles.h"

namespace hdrb {

// Gives `tracker` the caps' codec_data, and returns how the buffers are framed.
// Throws std::invalid_argument if the caps do not say.
Framing configure_from_caps(const GstCaps* caps, TransferTracker& tracker);

// The codes replace their parts of the colorimetry, except those that GStreamer has no name for.
CapsPtr with_colour(GstCaps* caps, const ColourCodes& codes);

CapsPtr without_colorimetry(const GstCaps* caps);

}  // namespace hdrb
