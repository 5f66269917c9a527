// Compares a figure with a bound. What lies within the meter's own tolerance is not beyond it.
#pragma once

#include <string_view>

namespace hdrb {

// `field` is a limit's: a frame's field, or the size of a jump.
bool is_above(std::string_view field, double value, double bound);
bool is_below(std::string_view field, double value, double bound);

// Whether the field is light in cd/m², and so doubles with each stop.
bool is_linear_light(std::string_view field);

}  // namespace hdrb
