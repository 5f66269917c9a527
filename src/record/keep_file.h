// Moves a file out of the way of a new one, without ever replacing another.
#pragma once

#include <string>

namespace hdrb {

// Renames it to STEM-YYYYMMDDTHHMMSSZ.EXT, by its first frame if it is a live log, and otherwise by
// when it was last written. If that name is taken, the next free second serves. Returns the new
// name, which is empty if there was no regular file with anything in it. Throws std::system_error.
std::string keep_under_dated_name(const std::string& path);

bool is_nonempty_file(const std::string& path);
// As "-", /dev/stdout or /dev/fd/3. The file behind it is the shell's, and is never renamed.
bool names_a_descriptor(const std::string& path);
// Whether a file can be written or made there, without touching it. Sets errno if not.
bool is_writable(const std::string& path);

}  // namespace hdrb
