// What can be known of an output's path before it is opened.
#pragma once

#include <string>

namespace hdrb {

bool is_nonempty_file(const std::string& path);
// True for "-", /dev/stdout or /dev/fd/3. The shell opened such a file, so it is never renamed.
bool names_a_descriptor(const std::string& path);
// Whether a file can be written or made there, without touching it. Sets errno if not.
bool is_writable(const std::string& path);

}  // namespace hdrb
