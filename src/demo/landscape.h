// A synthetic landscape, by night and by day, in BT.2020 display light.
#pragma once

#include "colour/linear_algebra.h"

namespace hdrb {

enum class TimeOfDay { night, day };

// `x` and `y` are in picture heights from the top left. `pixel` is a pixel's size on that scale.
Vector3 landscape_nits(TimeOfDay time, double x, double y, double pixel);

// Repeatable noise from 0 to 1.
double lattice_noise(int x, int y);

}  // namespace hdrb
