// What a frame's figures would be if its light were multiplied, as hdrconvert's gain does.
#pragma once

#include "measure/frame_light.h"

namespace hdrb {

// Figures that do not follow from the stored ones, such as `mean-pq`, are left out.
FrameLight with_gain(FrameLight light, double gain_stops);

}  // namespace hdrb
