// HLS playlists, and the addresses in them.

#include "fuzz/targets.h"
#include "input/playlists/address.h"
#include "input/playlists/hls_parser.h"
#include "input/playlists/playlist_error.h"

namespace hdrb::fuzz {

bool fuzz_hls(std::string_view bytes) {
  try {
    const HlsPlaylist playlist = parse_hls(bytes);
    for (const Segment& segment : playlist.segments) {
      require(segment.duration_ns >= 0, "no segment lasts a negative time");
      for (const char* base : {"https://example.com/a/b.m3u8?c", "/a/b.m3u8"})
        address_name(resolve_address(base, segment.media.address));
      decoded_path(segment.media.address);
    }
    return !playlist.segments.empty() || !playlist.variants.empty();
  } catch (const PlaylistError&) {
    return false;
  }
}

}  // namespace hdrb::fuzz
