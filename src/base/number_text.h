// Numbers and times for people, the same in any locale.
#pragma once

#include <cstdint>
#include <string>

namespace hdrb {

// Never "-0.0".
std::string fixed_text(double value, int decimals);

// To so many significant digits, without an exponent or trailing zeros. Whole digits all stay.
std::string rounded_text(double value, int digits);

// As 1:02:03.456.
std::string clock_text(uint64_t time_ns);

}  // namespace hdrb
