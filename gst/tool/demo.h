#pragma once

#include <string>

namespace hdrb {

// Writes the built-in programme as 10-bit PQ HEVC. Throws std::runtime_error.
void write_demo(const std::string& path);

}  // namespace hdrb
