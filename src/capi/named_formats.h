// Pixel formats by FFmpeg's names, without FFmpeg. hdrbrightness.h lists them.
#pragma once

#include "capi/hdrbrightness.h"
#include "capi/sample_view.h"

namespace hdrb {

// Throws std::invalid_argument for an unknown format, and for a size, plane or stride that cannot
// be right.
Samples samples_of(const HdrbPicture& picture);

}  // namespace hdrb
