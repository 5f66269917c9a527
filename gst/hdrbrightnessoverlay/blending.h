// Blends the panel into a buffer of any format.
#pragma once

#include "common/mapped_picture.h"
#include "panel/code_layer.h"

namespace hdrb {

bool can_blend_into(const GstVideoFormatInfo& format);

LayerFormat layer_format(const Picture& picture, const Signal& signal);

// The picture must be mapped for writing.
void blend_layer(CodeLayer& layer, const Region& region, const MappedPicture& mapped);

}  // namespace hdrb
