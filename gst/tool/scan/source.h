// What the user named as the input.
#pragma once

#include <string>
#include <vector>

#include "common/handles.h"

namespace hdrb {

struct Source {
  std::string name;                   // as typed, without any secrets
  std::string uri;                    // for hdrvideosrc's `location`; it may hold secrets
  std::string path{};                 // of a regular file; else empty
  std::vector<std::string> frames{};  // the paths of a numbered sequence; else empty
  bool reads_once = false;            // a pipe or a live feed

  // The local files that it consists of, which no output may overwrite.
  [[nodiscard]] std::vector<std::string> files() const {
    return path.empty() ? frames : std::vector{path};
  }
};

// Throws std::runtime_error for a file that is missing, empty or unreadable.
Source find_source(const std::string& file_or_uri);

// An hdrvideosrc with the meter's n-threads, and with its frame-rate if that is set.
ObjectPtr<GstElement> make_video_source(const std::string& uri, int stream, GstElement* meter);

// A digest of the size and of samples of the content. Empty for a URL or a pipe.
std::string source_id(const Source& source);

}  // namespace hdrb
