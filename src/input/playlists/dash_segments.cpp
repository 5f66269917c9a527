// The segments of a DASH presentation, through all of its periods.

#include <algorithm>
#include <chrono>
#include <utility>

#include "input/playlists/dash_parser.h"
#include "input/playlists/playlist_error.h"
#include "input/playlists/renditions.h"
#include "input/playlists/segment_list.h"
#include "input/time/monotonic.h"

namespace hdrb {
namespace {

class DashSegments : public SegmentList {
 public:
  DashSegments(Fetcher& fetcher, std::string requested_address, const Fetched& text,
               const ReadContext& context)
      : SegmentList(fetcher), context_(context), requested_address_(std::move(requested_address)) {
    mpd_ = parse(text);
    live = mpd_.is_live;
    if (!has_chosen_ && (!live || !mpd_.periods.empty()))
      throw ReadError(ReadError::Kind::no_video, "it has no video");
    if (live) {
      start_near_live_edge();
      return;
    }
    random_access = mpd_.periods.size() == 1;
    const DashPeriod& last = mpd_.periods.back();
    const int64_t last_ns =
        last.duration_ns.value_or(last.start_of_ns(last.count().value_or(0)) - last.start_of_ns(0));
    if (const int64_t total_ns = last.start_ns - mpd_.periods[0].start_ns + last_ns; total_ns > 0)
      duration_ns = total_ns;
  }

  std::optional<Segment> next_listed() override {
    for (; period_ < mpd_.periods.size(); ++period_, position_.reset()) {
      const DashPeriod& period = mpd_.periods[period_];
      const int64_t index = position_ ? period.index_from(*position_) : period.count_until(0);
      if (index < available(period)) return take(period, index);
      const bool is_over = period_ + 1 < mpd_.periods.size() &&
                           (!mpd_.is_live || available(mpd_.periods[period_ + 1]) > 0 ||
                            mpd_.periods[period_ + 1].duration_ns == 0);
      if (!is_over) break;
    }
    return std::nullopt;
  }

  void seek(int64_t time_ns) override {
    const DashPeriod& period = mpd_.periods.front();
    const int64_t index =
        std::min(period.count_until(time_ns + std::max<int64_t>(period.start_of_ns(0), 0)),
                 period.count().value_or(0) - 1);
    position_ = index > 0 ? std::optional(period.position_after(index - 1)) : std::nullopt;
  }

  void leave_period() override {
    if (!position_ || period_ >= mpd_.periods.size()) return;
    const DashPeriod& period = mpd_.periods[period_];
    if (const std::optional<int64_t> count = period.count())
      position_ = period.position_after(*count - 1);
  }

 private:
  // `stream` is checked against the first period. An advert may have fewer renditions.
  Mpd parse(const Fetched& text) {
    return parse_mpd(text.bytes, text.address, [this](const std::vector<Rendition>& renditions) {
      const int stream = context_.stream;
      if (!std::exchange(has_chosen_, true))
        return choose_rendition(renditions, stream,
                                [this](const Warning& warning) { context_.warn(warning); });
      return stream >= 0 && stream < std::ssize(renditions) ? static_cast<size_t>(stream)
                                                            : highest_rendition(renditions);
    });
  }

  // On the presentation's timeline.
  [[nodiscard]] int64_t time_at_ns(int64_t monotonic_time_ns) const {
    const std::chrono::nanoseconds now = std::chrono::system_clock::now().time_since_epoch();
    return now.count() - (monotonic_ns() - monotonic_time_ns) - mpd_.available_from_ns;
  }

  // How many of its segments exist. Those that a timeline lists do, whatever this machine's clock
  // says. Others exist once they have ended, as far as the MPD is still up to date (5.3.9.5.3).
  [[nodiscard]] int64_t available(const DashPeriod& period) const {
    const int64_t count = period.count().value_or(INT64_MAX);
    if (!mpd_.is_live || count == 0 || !period.listed.empty() ||
        (period.has_timeline && period.runs.back().count))
      return count;
    const int64_t now_ns = time_at_ns(std::min(monotonic_ns(), next_update_ns())) - period.start_ns;
    return period.duration_ns && now_ns >= *period.duration_ns
               ? count
               : std::min(count, period.count_until(now_ns));
  }

  Segment take(const DashPeriod& period, int64_t index) {
    Segment segment = period.segment(index);
    segment.begins_stretch = !position_;
    if (position_ && live) segment.expired_before_ns = period.expired_ns(*position_);
    if (!position_ && has_begun_ && !random_access) {
      Cue cue{CueKind::period, period.id};
      if (period.duration_ns > 0) cue.planned_duration_ns = period.duration_ns;
      segment.cues.push_back({std::move(cue)});
    }
    has_begun_ = true;
    position_ = period.position_after(index);
    last_duration_ns_ = segment.duration_ns;
    return segment;
  }

  void start_near_live_edge() {
    int64_t wanted = kLiveStartSegments;
    for (size_t at = mpd_.periods.size(); at > 0 && wanted > 0; --at) {
      const DashPeriod& period = mpd_.periods[at - 1];
      const int64_t count = available(period);
      period_ = at - 1;
      if (count > wanted) position_ = period.position_after(count - wanted - 1);
      wanted -= count;
    }
  }

  [[nodiscard]] bool has_ended() const override {
    if (!mpd_.is_live) return true;
    return !mpd_.update_period_ns && !mpd_.periods.empty() &&
           available(mpd_.periods.back()) == mpd_.periods.back().count();
  }

  [[nodiscard]] int64_t reload_interval_ns() const override {
    return std::clamp(last_duration_ns_ / 2, 50 * kMillisecondNs, 30 * kSecondNs);
  }

  [[nodiscard]] int64_t next_update_ns() const {
    return mpd_.update_period_ns
               ? loaded_ns_ + std::max(*mpd_.update_period_ns, reload_interval_ns())
               : INT64_MAX;
  }

  void wait_for_more() override {
    constexpr int64_t kPollNs = 50 * kMillisecondNs;
    // Only an update can lengthen a timeline, and packagers often state a far longer period for it.
    const bool awaits_listing = period_ >= mpd_.periods.size() ||
                                available(mpd_.periods[period_]) == mpd_.periods[period_].count();
    const int64_t due_ns = awaits_listing && mpd_.update_period_ns
                               ? loaded_ns_ + reload_interval_ns()
                               : next_update_ns();
    fetcher_.wait_until(std::min(due_ns, monotonic_ns() + kPollNs));
    const int64_t now_ns = monotonic_ns();
    if (now_ns < due_ns) return;
    if (!mpd_.update_address.empty()) requested_address_ = mpd_.update_address;
    adopt(parse(fetcher_.fetch_playlist(requested_address_)));
    loaded_ns_ = now_ns;
  }

  void adopt(Mpd fresh) {
    if (period_ < mpd_.periods.size()) {
      const DashPeriod& ours = mpd_.periods[period_];
      auto found = std::ranges::find_if(fresh.periods, [&](const DashPeriod& period) {
        return ours.id.empty() ? period.start_ns == ours.start_ns : period.id == ours.id;
      });
      // Packagers that restart keep the period's name, and begin its timeline again.
      const bool has_restarted =
          fresh.is_live && fresh.available_from_ns > mpd_.available_from_ns + kSecondNs;
      if (has_restarted) {
        found = fresh.periods.begin();
        position_.reset();
      } else if (found == fresh.periods.end()) {
        found = std::ranges::upper_bound(fresh.periods, ours.start_ns, {}, &DashPeriod::start_ns);
        if (found == fresh.periods.end() && fresh.is_live) return;  // an older copy, from a cache
        position_.reset();
      }
      period_ = found - fresh.periods.begin();
    }
    mpd_ = std::move(fresh);
  }

  const ReadContext& context_;
  std::string requested_address_;
  Mpd mpd_;
  size_t period_ = 0;
  std::optional<int64_t> position_;  // of the next segment; nothing at the period's start
  int64_t last_duration_ns_ = kSecondNs;
  bool has_chosen_ = false;
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<SegmentList> dash_segments(Fetcher& fetcher, const std::string& requested_address,
                                           const Fetched& mpd, const ReadContext& context) {
  return std::make_unique<DashSegments>(fetcher, requested_address, mpd, context);
}

}  // namespace hdrb
