// What a file holds that an output would replace.
#pragma once

#include <string>

namespace hdrb {

enum class FileContents {
  nothing,  // there is no regular file, or it is empty
  log,
  media,  // anything that is not text, and the text that FFmpeg plays
  text,
};

FileContents contents_of(const std::string& path);

}  // namespace hdrb
