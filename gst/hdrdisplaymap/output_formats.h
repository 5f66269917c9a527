// The formats that hdrdisplaymap writes: their caps, and their layout.
#pragma once

#include "common/mapped_planes.h"
#include "hdrdisplaymap/map_settings.h"
#include "pixels/output_picture.h"

namespace hdrb {

bool is_output_format(const GstVideoFormatInfo& format);

// What `input` can become, best first.
CapsPtr output_caps_for(const GstCaps* input, const MapSettings& settings);
// What can become `output`.
CapsPtr input_caps_for(const GstCaps* output);

OutputPicture device_picture(const MappedPlanes& planes);

}  // namespace hdrb
