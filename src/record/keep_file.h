// Checks an output's path, and moves an earlier file out of its way without replacing any other.
#pragma once

#include <string>

namespace hdrb {

// Renames it to STEM-YYYYMMDDTHHMMSSZ.EXT, by its first frame if it is a live log, and otherwise by
// when it was last written. If that name is taken, it uses the next free second. Returns the new
// name, which is empty if there was no regular file with anything in it. Throws std::system_error.
std::string keep_under_dated_name(const std::string& path);

bool is_nonempty_file(const std::string& path);
// True for "-", /dev/stdout or /dev/fd/3. The shell opened such a file, so it is never renamed.
bool names_a_descriptor(const std::string& path);
// Whether a file can be written or made there, without touching it. Sets errno if not.
bool is_writable(const std::string& path);

}  // namespace hdrb
