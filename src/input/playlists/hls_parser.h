// Reads the text of an HLS playlist (RFC 8216). It fetches nothing.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/playlists/segment.h"

namespace hdrb {

struct HlsVariant {
  std::string address;
  Rendition rendition{};
  std::optional<int> transfer{};  // VIDEO-RANGE, as a code of ITU-T H.273
};

struct HlsPlaylist {
  bool is_master = false;
  std::vector<HlsVariant> variants;  // without those that are known to have no video

  std::vector<Segment> segments;
  std::map<size_t, int64_t> dates_ns;  // by index in `segments`, where stated
  int64_t first_sequence = 0;
  int64_t target_duration_ns = 0;
  bool has_ended = false;
  bool lacks_its_end = false;  // it is on demand, but has no EXT-X-ENDLIST
  bool is_stitched = false;    // it has, or has had, discontinuities or breaks

  [[nodiscard]] int64_t end_sequence() const { return first_sequence + std::ssize(segments); }
};

// Takes any text. Throws PlaylistError.
HlsPlaylist parse_hls(std::string_view text);

}  // namespace hdrb
