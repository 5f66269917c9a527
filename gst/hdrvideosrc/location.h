// What the `location` property names. The command uses this too, so it needs no FFmpeg.
#pragma once

#include <string>
#include <vector>

namespace hdrb {

struct Location {
  enum class Kind { file, pipe, sequence, url };

  Kind kind = Kind::file;
  std::string path{};                 // absolute: of a file or a pipe, or a sequence's pattern
  int descriptor = -1;                // of a pipe that is already open, and has no path
  std::vector<std::string> frames{};  // the paths of a sequence, in order
  std::string url{};                  // with its scheme in lower case

  [[nodiscard]] std::string scheme() const { return url.substr(0, url.find(':')); }
  // For others to see: it has no secrets.
  [[nodiscard]] std::string public_uri() const;
};

// A file that exists wins over a pattern or a URL of the same spelling. Throws ReadError for what
// is missing, empty or unreadable, and for a sequence with a frame missing.
Location find_location(const std::string& text);

// Whether it is the URL of a feed that sends at its own pace.
bool is_pushed_feed(const std::string& text);

// The text as it may stand in a message or a log.
std::string display_name(const std::string& text);

// For an SRT URL. GStreamer gives its latency in milliseconds and FFmpeg in microseconds. Nobody
// means under 20 ms or over 20 s, so the number itself tells which it is.
std::string with_latency_in_us(std::string url);

}  // namespace hdrb
