// Moves an earlier file out of an output's way, without replacing any other.
#pragma once

#include <string>

namespace hdrb {

// Renames it to STEM-YYYYMMDDTHHMMSSZ.EXT, by its first frame if it is a live log, and otherwise by
// when it was last written. If that name is taken, it uses the next free second. Returns the new
// name, which is empty if there was no regular file with anything in it. Throws std::system_error.
std::string keep_under_dated_name(const std::string& path);

}  // namespace hdrb
