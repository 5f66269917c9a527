#pragma once

#include <gst/gst.h>

namespace hdrb {

// A writable buffer with the very same memories, flags, times and metas.
GstBuffer* share_buffer(GstBuffer* original);

}  // namespace hdrb
