// The options of FFmpeg's protocols.
#pragma once

#include "input/ffmpeg.h"
#include "input/location.h"

namespace hdrb {

// Sets the timeouts and buffers for this location, and the protocols that FFmpeg may open for it.
// A local playlist may not use the network, and a remote one may not open files.
void set_protocol_options(const Location& location, AvOptions& options);

}  // namespace hdrb
