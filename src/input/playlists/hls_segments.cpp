// The segments of an HLS media playlist (RFC 8216, 6.3).

#include <algorithm>
#include <utility>

#include "input/playlists/address.h"
#include "input/playlists/hls_reloads.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/segment_list.h"
#include "input/time/monotonic.h"

namespace hdrb {
namespace {

class HlsSegments : public SegmentList {
 public:
  HlsSegments(Fetcher& fetcher, HlsPlaylist playlist, std::string requested_address,
              std::string address, std::optional<int> transfer)
      : SegmentList(fetcher),
        requested_address_(std::move(requested_address)),
        address_(std::move(address)),
        playlist_(std::move(playlist)),
        transfer_(transfer),
        next_sequence_(playlist_.first_sequence) {
    live = !playlist_.has_ended;
    if (live) {
      next_sequence_ = std::max(next_sequence_, playlist_.end_sequence() - kLiveStartSegments);
      return;
    }
    int64_t total_ns = 0;
    for (const Segment& segment : playlist_.segments) total_ns += segment.duration_ns;
    if (total_ns > 0) duration_ns = total_ns;
  }

  std::optional<Segment> next_listed() override {
    constexpr int64_t kMostExpired = 100'000;
    const int64_t sequence = std::max(next_sequence_, playlist_.first_sequence);
    if (sequence >= playlist_.end_sequence()) return std::nullopt;
    Segment segment = playlist_.segments[sequence - playlist_.first_sequence];
    const int64_t expired = sequence - std::exchange(next_sequence_, sequence + 1);
    // A step that is far longer than the time that has passed is a new numbering.
    const int64_t expired_ns = std::min(expired, kMostExpired) * segment_length_ns();
    const int64_t passed_ns = monotonic_ns() - std::exchange(advanced_ns_, monotonic_ns());
    const bool is_renumbered =
        std::exchange(has_restarted_, false) || expired_ns > 2 * passed_ns + 60 * kSecondNs;
    if (!is_renumbered && has_begun_) segment.expired_before_ns = expired_ns;
    segment.begins_stretch = segment.begins_stretch || is_renumbered;
    if (std::exchange(has_begun_, true) && segment.begins_stretch)
      segment.cues.push_back({{CueKind::discontinuity}});

    resolve(segment.media);
    if (segment.init) {
      Resource init = *segment.init;
      resolve(init);
      segment.init = std::make_shared<Resource>(std::move(init));
    }
    segment.transfer = transfer_;
    segment.is_among_adverts = is_stitched_ = is_stitched_ || playlist_.is_stitched;
    return segment;
  }

 private:
  void resolve(Resource& resource) const {
    resource.address = resolve_address(address_, resource.address);
    if (resource.key_address)
      resource.key_address =
          std::make_shared<std::string>(resolve_address(address_, *resource.key_address));
  }

  // The target duration is only a bound, and is rounded.
  [[nodiscard]] int64_t segment_length_ns() const {
    const int64_t last_ns = playlist_.segments.empty() ? 0 : playlist_.segments.back().duration_ns;
    return std::clamp(last_ns > 0 ? last_ns : playlist_.target_duration_ns, 20 * kMillisecondNs,
                      60 * kSecondNs);
  }

  [[nodiscard]] bool has_ended() const override { return playlist_.has_ended; }

  [[nodiscard]] int64_t reload_interval_ns() const override {
    return std::min(std::max(segment_length_ns(), playlist_.target_duration_ns), 60 * kSecondNs) /
           2;
  }

  // 6.3.4.
  void wait_for_more() override {
    fetcher_.wait_until(loaded_ns_ + (std::exchange(has_grown_, false) ? segment_length_ns()
                                                                       : reload_interval_ns()));
    loaded_ns_ = monotonic_ns();
    Fetched fetched = fetcher_.fetch_playlist(requested_address_);
    HlsPlaylist fresh = parse_hls(fetched.bytes);
    if (fresh.is_master) throw MalformedPlaylist("it has become a master playlist");
    const HlsReloads::Verdict verdict = reloads_.judge(playlist_, fresh);
    if (verdict == HlsReloads::Verdict::is_doubtful) return;
    if (verdict == HlsReloads::Verdict::restarts) {
      next_sequence_ = fresh.first_sequence;
      has_restarted_ = true;
    }
    has_grown_ = fresh.end_sequence() > next_sequence_;
    playlist_ = std::move(fresh);
    address_ = std::move(fetched.address);
  }

  const std::string requested_address_;
  std::string address_;
  HlsPlaylist playlist_;
  HlsReloads reloads_;
  const std::optional<int> transfer_;
  int64_t next_sequence_;
  int64_t advanced_ns_ = monotonic_ns();  // when a segment was last given out
  bool has_begun_ = false;
  bool has_grown_ = true;
  bool has_restarted_ = false;
  bool is_stitched_ = false;
};

}  // namespace

std::unique_ptr<SegmentList> hls_segments(Fetcher& fetcher, HlsPlaylist playlist,
                                          const std::string& requested_address,
                                          const std::string& address, std::optional<int> transfer) {
  return std::make_unique<HlsSegments>(fetcher, std::move(playlist), requested_address, address,
                                       transfer);
}

}  // namespace hdrb
