// Moves a file out of the way of a new one, without ever replacing another.
#pragma once

#include <string>

namespace hdrb {

// Renames it to STEM-YYYYMMDDTHHMMSSZ.EXT, by its first frame if it is a live log, and otherwise by
// when it was last written. If that name is taken, the next free second serves. Returns the new
// name, which is empty if there was no regular file with anything in it. Throws std::system_error.
std::string keep_file(const std::string& path);

// Whether it is a regular file with something in it.
bool holds_data(const std::string& path);

}  // namespace hdrb
