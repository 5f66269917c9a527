// The parts of the panel that never move: its backdrop, scales and captions.
#pragma once

#include "panel/canvas.h"

namespace hdrb {

// A history of 0 has no graph.
void draw_scales(Canvas& canvas, double backdrop_opacity, double history_s);

}  // namespace hdrb
