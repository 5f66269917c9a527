#include "input/playlists/hls_reloads.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "input/time/monotonic.h"

namespace hdrb {
namespace {

// A host, a folder or a query may hold a signature that is new at each reload.
std::string_view unsigned_file_name(const HlsPlaylist& playlist, int64_t sequence) {
  std::string_view address = playlist.segments[sequence - playlist.first_sequence].media.address;
  address = address.substr(0, address.find_first_of("?;"));
  return address.substr(address.rfind('/') + 1);
}

// At every sequence number that they share, since an advert may replace some segments.
bool have_other_names(const HlsPlaylist& one, const HlsPlaylist& other) {
  const int64_t first = std::max(one.first_sequence, other.first_sequence);
  const int64_t end = std::min(one.end_sequence(), other.end_sequence());
  for (int64_t sequence = first; sequence < end; ++sequence) {
    if (unsigned_file_name(one, sequence) == unsigned_file_name(other, sequence)) return false;
  }
  return first < end;
}

// Nothing unless both date one sequence number. Some servers correct their dates a little.
std::optional<bool> have_same_dates(const HlsPlaylist& one, const HlsPlaylist& other) {
  for (const auto& [index, date_ns] : one.dates_ns) {
    const int64_t there = one.first_sequence - other.first_sequence + static_cast<int64_t>(index);
    if (there < 0) continue;
    if (const auto found = other.dates_ns.find(there); found != other.dates_ns.end())
      return std::abs(found->second - date_ns) < std::max(one.target_duration_ns, kSecondNs);
  }
  return std::nullopt;
}

bool list_other_segments(const HlsPlaylist& one, const HlsPlaylist& other) {
  return have_other_names(one, other) || !have_same_dates(one, other).value_or(true);
}

}  // namespace

HlsReloads::Verdict HlsReloads::judge(const HlsPlaylist& ours, const HlsPlaylist& fresh) {
  if (doubted_ && fresh.end_sequence() > doubted_->end_sequence()) doubted_have_grown_ = true;
  const Verdict verdict = compare(ours, fresh);
  if (verdict == Verdict::is_doubtful) {
    doubted_ = fresh;
    ++doubted_count_;
  } else {
    doubted_.reset();
    doubted_count_ = 0;
    doubted_have_grown_ = false;
  }
  return verdict;
}

HlsReloads::Verdict HlsReloads::compare(const HlsPlaylist& ours, const HlsPlaylist& fresh) {
  constexpr int64_t kLongestLagSegments = 3;
  constexpr int kMostDoubted = 2;
  const int64_t lag = ours.end_sequence() - fresh.end_sequence();
  if (!fresh.segments.empty() && fresh.end_sequence() <= ours.first_sequence)
    return Verdict::restarts;
  const bool has_same_dates = have_same_dates(ours, fresh).value_or(false);
  if (has_same_dates && lag <= 0) return Verdict::continues;

  if (!list_other_segments(ours, fresh)) {
    differs_each_time_ = false;
  } else if (!differs_each_time_) {
    // The next reload must bear it out.
    if (!doubted_ || !list_other_segments(ours, *doubted_))
      return fresh.has_ended ? Verdict::restarts : Verdict::is_doubtful;
    if (!list_other_segments(*doubted_, fresh)) return Verdict::restarts;
    differs_each_time_ = true;
  }
  if (lag <= 0) return Verdict::continues;

  // The old names may be in use again. But a cache that lags a little grows too.
  const bool may_be_new =
      !has_same_dates && (lag > kLongestLagSegments ||
                          fresh.end_sequence() - ours.first_sequence <= kLongestLagSegments);
  if (may_be_new && doubted_have_grown_ && (doubted_count_ >= kMostDoubted || fresh.has_ended))
    return Verdict::restarts;
  return fresh.has_ended ? Verdict::continues : Verdict::is_doubtful;
}

}  // namespace hdrb
