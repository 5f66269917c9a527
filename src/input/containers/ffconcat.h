// Reads FFmpeg's list of files to be joined. Any bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hdrb {

struct JoinedFile {
  std::string path;
  // These two are in the file's own timestamps.
  std::optional<int64_t> in_ns{};
  std::optional<int64_t> out_ns{};
  std::optional<int64_t> duration_ns{};
};

// Throws ReadError, naming the line.
std::vector<JoinedFile> parse_ffconcat(std::string_view text);

}  // namespace hdrb
