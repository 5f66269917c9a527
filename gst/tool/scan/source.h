// What the user named as the input.
#pragma once

#include <string>

namespace hdrb {

struct Source {
  std::string name;  // as typed, less any password
  std::string uri;
  std::string path;  // of a regular file; else empty
};

// Throws std::runtime_error for a file that is missing, empty or unreadable.
Source find_source(const std::string& file_or_uri);

// A digest of the file's size and of samples of its content. Empty if it is not a file.
std::string source_id(const Source& source);

}  // namespace hdrb
