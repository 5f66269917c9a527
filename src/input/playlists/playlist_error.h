// Why a playlist is refused, and the limits beyond which it is.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace hdrb {

// Its text quotes no address, since that may hold a secret.
struct PlaylistError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// It may have been caught half written.
struct MalformedPlaylist : PlaylistError {
  using PlaylistError::PlaylistError;
};

constexpr size_t kMaxPlaylistBytes = 32 << 20;
constexpr size_t kMaxPlaylistEntries = 500'000;  // HLS's segments or cues; an MPD's elements
constexpr size_t kMaxRenditions = 256;
constexpr size_t kMaxPeriods = 5000;
constexpr size_t kMaxAddressBytes = 8192;

inline PlaylistError playlist_too_large() {
  return PlaylistError{"the playlist is larger than the limit of " +
                       std::to_string(kMaxPlaylistBytes >> 20) + " MB"};
}

}  // namespace hdrb
