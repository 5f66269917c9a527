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

// From nanoseconds since 1970, as 2026-12-21 20:14:03.120.
std::string utc_text(uint64_t utc_ns);
// For a file's name, as 20261221T201403Z.
std::string utc_stamp(uint64_t utc_ns);

}  // namespace hdrb
