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
// Throws std::invalid_argument if a log at this path would destroy a video.
void refuse_log_over_media(const std::string& path);

}  // namespace hdrb
