// Combines the container's and the stream's colour tags for a frame.
#pragma once

#include "colour/stated_colour.h"
#include "input/pictures/stream_headers.h"

namespace hdrb {

// A value that the decoder only assumes is used only if neither of them states one.
BelievedColour frame_colour(const AVFrame& frame, const Track& track, const HeaderFacts& headers);

AVChromaLocation chroma_location(const AVFrame& frame, const Track& track);

// Whether the container's configuration record or the frame's own RPU says profile 5.
bool has_dolby_vision_5(const AVFrame& frame, const Track& track);

// Whether the codec has its own syntax for signalling colour and interlacing.
bool signals_colour_and_interlacing(AVCodecID codec);

}  // namespace hdrb
