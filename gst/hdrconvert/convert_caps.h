// The caps that hdrconvert writes, and how it chooses among them.
#pragma once

#include <gst/video/video.h>

#include "common/handles.h"

namespace hdrb {

bool is_hdr_output_format(const GstVideoFormatInfo& format);

// For transform_caps: what `caps` on the pad of `direction` allow on the other pad. `filter` may be
// null.
CapsPtr convertible_caps(GstPadDirection direction, const GstCaps* caps, GstCaps* filter);

// For fixate_caps. It keeps what it can of `current`, which may be null, and then stays as near to
// the input as it can.
// Throws std::invalid_argument for input caps that cannot be read.
CapsPtr choose_output_caps(const GstCaps* input, const GstCaps* allowed, GstCaps* current);

}  // namespace hdrb
