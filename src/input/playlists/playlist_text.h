// The numbers, dates and durations that playlists are written in.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "input/time/monotonic.h"

namespace hdrb {

enum class PlaylistKind { hls, dash };

// From the first few thousand bytes. Nothing for anything else, such as a plain M3U list of files.
std::optional<PlaylistKind> playlist_kind(std::string_view head);

std::string_view without_byte_order_mark(std::string_view text);

// No time in a playlist is longer, so that two can be added. It is about 126 years.
constexpr int64_t kLongestPlaylistTimeNs = 4'000'000'000 * kSecondNs;

// Each gives nothing for text that is not wholly of its form, and for a value that is negative or
// too large.
std::optional<int64_t> parse_count(std::string_view text);
std::optional<int64_t> parse_seconds_ns(std::string_view text);
// As PT1H2M3.5S.
std::optional<int64_t> parse_iso_duration_ns(std::string_view text);
// As 2026-01-05T20:00:00.5+01:00, to nanoseconds since 1970. Without a zone it is UTC.
std::optional<int64_t> parse_iso_date_ns(std::string_view text);

}  // namespace hdrb
