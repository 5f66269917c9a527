// Makes measured video fit to look at: SDR, upright, and with square pixels.
#pragma once

#include <string>
#include <vector>

#include "common/handles.h"

namespace hdrb {

// A measured frame's caps, as if each buffer were a progressive frame. Scalers and encoders refuse
// single fields, and interlaced pictures of some heights.
CapsPtr progressive_caps(const GstCaps* caps);
// A copy of the frame, without its pixels being copied, that agrees with those caps.
BufferPtr progressive_frame(GstBuffer* frame, const GstCaps* progressive);

struct ViewingSize {
  int min_long_side_px;
  int max_long_side_px;
};

// From raw video with these progressive caps and this image-orientation tag, to 4:2:0. Without
// hdrdisplaymap the video keeps its own colorimetry. Throws std::runtime_error.
std::vector<ObjectPtr<GstElement>> viewing_chain(const GstCaps* caps,
                                                 const std::string& orientation, ViewingSize size,
                                                 bool false_colour);

}  // namespace hdrb
