#pragma once

#include "colour/linear_algebra.h"
#include "colour/signal.h"

namespace hdrb {

// Linear RGB to CIE XYZ, with white at Y = 1.
Matrix3 rgb_to_xyz(Primaries primaries);

// Linear RGB from one set of primaries to another. White stays white.
Matrix3 rgb_to_rgb(Primaries from, Primaries to);

// The shares of R, G and B in luminance. BT.2020 and BT.709 use their published four digits.
Vector3 luminance_weights(Primaries primaries);

}  // namespace hdrb
