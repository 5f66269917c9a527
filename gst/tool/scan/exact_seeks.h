// Makes the frames that follow a seek the same as those of a play from the start.
#pragma once

#include <gst/gst.h>

namespace hdrb {

// After a seek, a decoder that starts between key frames would make pictures up. So it would for
// the pictures that follow the key frame but are shown before it.
void start_at_key_frames(GstPad* decoder_pad);

// After a seek matroskademux stops its segment at the declared duration, which would clip frames.
void remove_segment_stops(GstElement* demuxer);

}  // namespace hdrb
