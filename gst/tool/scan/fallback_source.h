// uridecodebin, for a protocol, a container or a codec that only GStreamer has.
#pragma once

#include <string>

#include "common/handles.h"

namespace hdrb {

// A bin with one source pad, which gives this video stream (counted from 0) as raw video.
ObjectPtr<GstElement> make_fallback_source(const std::string& uri, int stream);

// Whether an error of hdrvideosrc says that FFmpeg lacks something, which GStreamer may have.
bool calls_for_fallback(GstMessage* error);

}  // namespace hdrb
