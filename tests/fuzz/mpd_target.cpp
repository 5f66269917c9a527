// DASH manifests, and the first and last segments of each period.

#include <cstdint>
#include <vector>

#include "fuzz/targets.h"
#include "input/playlists/dash_parser.h"
#include "input/playlists/playlist_error.h"

namespace hdrb::fuzz {

bool fuzz_mpd(std::string_view bytes) {
  constexpr int64_t kAnHourNs = 3'600'000'000'000;
  bool found = false;
  try {
    const auto choose_last = [](const std::vector<Rendition>& renditions) {
      return renditions.size() - 1;
    };
    for (const DashPeriod& period :
         parse_mpd(bytes, "https://example.com/a.mpd", choose_last).periods) {
      const int64_t count =
          period.has_video ? period.count().value_or(period.count_until(kAnHourNs)) : 0;
      if (count <= 0) continue;
      for (const int64_t index : {int64_t{0}, count - 1}) {
        found = !period.segment(index).media.address.empty() || found;
        require(period.index_from(period.position_after(index)) >= 0, "no index is negative");
      }
    }
  } catch (const PlaylistError&) {
    return false;
  }
  return found;
}

}  // namespace hdrb::fuzz
