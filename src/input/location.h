// What the `location` property names.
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
  // A URI without user information or query, which is safe to show.
  [[nodiscard]] std::string public_uri() const;
};

// If a file of that name exists, it is used, even if the name looks like a pattern or a URL. Throws
// ReadError if the file is missing, empty or unreadable, or if a sequence lacks a frame.
Location find_location(const std::string& text);

// Whether it is the URL of a feed that sends at its own pace.
bool is_pushed_feed(const std::string& text);

// The location's name for a message or a log, without a URL's secrets.
std::string display_name(const std::string& text);

// Converts an SRT URL's latency to microseconds, as FFmpeg expects; GStreamer uses milliseconds. A
// useful latency lies between 20 ms and 20 s, so a value under 20000 is taken as milliseconds.
std::string with_latency_in_us(std::string url);

}  // namespace hdrb
