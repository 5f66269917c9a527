// For a picture that is already in the output's signal: it keeps its codes.
#pragma once

#include "common/mapped_picture.h"
#include "common/video_stream.h"

namespace hdrb {

// Whether the two formats differ at most in how they arrange the same samples.
bool holds_same_samples(const VideoStream& input, const VideoStream& output);

// Whether the buffer is laid out as its caps alone would have it.
bool has_plain_layout(GstBuffer* buffer, const VideoStream& stream);

// The source's region must begin at its corner.
void copy_samples(const MappedPicture& source, const MappedPlanes& destination);

}  // namespace hdrb
