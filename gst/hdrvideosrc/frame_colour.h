// Gathers what the container and the stream each state of a frame's colour.
#pragma once

#include <optional>

#include "colour/stated_colour.h"
#include "hdrvideosrc/stream_headers.h"

namespace hdrb {

// Sets apart what a decoder only assumes, which counts where nothing else is stated.
BelievedColour frame_colour(const AVFrame& frame, const Track& track, const HeaderFacts& headers);

AVChromaLocation chroma_location(const AVFrame& frame, const Track& track);

// By the container's record, or by the frame's own RPU.
bool has_dolby_vision_5(const AVFrame& frame, const Track& track);

// Whether the codec has a syntax of its own for colour and for interlacing.
bool describes_its_pictures(AVCodecID codec);

}  // namespace hdrb
