// What kind of file an output would replace.
#pragma once

#include <string>

namespace hdrb {

enum class FileContents {
  nothing,  // there is no regular file, or it is empty
  log,
  media,  // anything that is not text, and text formats that FFmpeg plays, such as HLS
  text,
};

FileContents contents_of(const std::string& path);

}  // namespace hdrb
