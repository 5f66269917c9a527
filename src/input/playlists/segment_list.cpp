#include "input/playlists/segment_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "input/playlists/playlist_error.h"
#include "input/time/monotonic.h"
#include "input/trace.h"

namespace hdrb {

SegmentList::SegmentList(Fetcher& fetcher) : fetcher_(fetcher), loaded_ns_(monotonic_ns()) {}

std::optional<Segment> SegmentList::next() {
  constexpr int64_t kLongestFailureNs = 20 * kSecondNs;
  constexpr int64_t kLongestStandstillNs = 600 * kSecondNs;
  const int64_t start_ns = monotonic_ns();
  int64_t last_success_ns = start_ns;
  // A playlist may be caught half written, and an origin may be away for a moment.
  const auto bear = [&](const std::exception& failure) {
    if (monotonic_ns() - last_success_ns > kLongestFailureNs + reload_interval_ns())
      throw ReadError(ReadError::Kind::unreadable,
                      fmt::format("cannot reload the playlist: {}", failure.what()));
    trace_reading("cannot reload the playlist: {}", failure.what());
    fetcher_.wait_until(monotonic_ns() + kSecondNs / 4);
  };
  for (;;) {
    if (std::optional<Segment> segment = next_listed()) {
      // Each segment takes its own length to make, and is noticed up to a reload later.
      const int64_t late_ns = monotonic_ns() - start_ns - segment->duration_ns;
      if (late_ns > std::max(3 * kSecondNs, 4 * reload_interval_ns())) segment->late_ns = late_ns;
      return segment;
    }
    if (has_ended()) return std::nullopt;
    if (monotonic_ns() - start_ns > kLongestStandstillNs)
      throw ReadError(ReadError::Kind::unreadable,
                      "the live playlist has had nothing new for 10 minutes");
    try {
      wait_for_more();
      last_success_ns = monotonic_ns();
    } catch (const FetchFailure& failure) {
      bear(failure);
    } catch (const MalformedPlaylist& failure) {
      bear(failure);
    }
  }
}

}  // namespace hdrb
