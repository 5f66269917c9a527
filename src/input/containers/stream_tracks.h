// The Tracks of one stream of a container: one for each sample description.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "input/containers/demuxer.h"
#include "input/containers/track.h"

namespace hdrb {

struct StreamTracks {
  std::vector<std::shared_ptr<const Track>> tracks;  // at least one
  std::map<uint64_t, size_t> index_from;             // by offset in the file
  std::vector<Edit> edits;
  bool lacks_frames = false;  // FFmpeg leaves some out

  [[nodiscard]] const std::shared_ptr<const Track>& track_of(const AVPacket& packet) const;
};

// Adds to `track`, which is FFmpeg's account of the stream, what the container's header says.
StreamTracks stream_tracks(Track track, Demuxer& demuxer, const AVStream& stream,
                           const ReadContext& context);

}  // namespace hdrb
