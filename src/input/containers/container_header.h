// Reads from the header of an MP4, MOV, Matroska or MXF file what FFmpeg does not pass on. Any
// bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "input/bytes/read_at.h"
#include "input/containers/picture_description.h"

namespace hdrb {

// From `start_ns` of the movie on, a track is shown from `media_ns` on.
struct Edit {
  int64_t start_ns = 0;
  int64_t media_ns = 0;
  int64_t duration_ns = 0;  // 0 is to the track's end

  bool operator==(const Edit&) const = default;
};

struct VideoTrackHeader {
  std::vector<Edit> edits{};
  std::vector<PictureDescription> descriptions{};
  // Where there are several: which one each run of chunks has, by the offset at which it starts.
  std::map<uint64_t, size_t> description_from{};
};

struct ContainerHeader {
  std::map<uint64_t, VideoTrackHeader> videos{};  // by track id in MP4, and by order in Matroska
  std::vector<Edit> timecode_edits{};
  int timecode_base = 0;    // frames in a second of timecode; 0 is unknown
  std::string log_curve{};  // as the file spells it
};

ContainerHeader read_mp4_header(const ReadAt& read);
ContainerHeader read_matroska_header(const ReadAt& read);
ContainerHeader read_mxf_header(const ReadAt& read);

}  // namespace hdrb
