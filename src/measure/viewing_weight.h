// Metric 6 of White Paper 341 weighs a pixel by cos θ / θ², with θ its angle from the centre of the
// screen.
#pragma once

#include <array>

namespace hdrb {

constexpr double kViewingDistancePictureHeights = 3.2;

// θ is taken as at least 0.75°.
double smallest_tan_squared();
double viewing_weight(double tan_squared);
// A cubic in tan² θ, lowest power first, for viewing_weight() · tan² θ up to 45°.
const std::array<double, 4>& viewing_weight_cubic();

}  // namespace hdrb
