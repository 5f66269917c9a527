#include "input/playlists/playlist_timeline.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "input/playlists/playlist_text.h"
#include "input/time/monotonic.h"
#include "input/trace.h"

namespace hdrb {
namespace {

// So that sums of a damaged stream's times cannot overflow.
int64_t bounded_ns(int64_t time_ns) {
  return std::clamp(time_ns, -kLongestPlaylistTimeNs, kLongestPlaylistTimeNs);
}

}  // namespace

void PlaylistTimeline::add(const Segment& segment) {
  segment_ = segment;
  for (SegmentCue& cue : cues_) cue.offset_ns = 0;
  cues_.insert(cues_.end(), segment.cues.begin(), segment.cues.end());
  gap_ns_ = bounded_ns(gap_ns_ + bounded_ns(segment.expired_before_ns));
  late_ns_ += segment.late_ns;
  new_clock_ = new_clock_ || segment.begins_stretch;
  if (segment.begins_stretch) dash_period_end_ns_.reset();
}

bool PlaylistTimeline::has_filled_period() const {
  return dash_period_end_ns_ && end_ns_ + period_ns_ / 2 >= *dash_period_end_ns_;
}

void PlaylistTimeline::leave_gap() {
  const int64_t until_ns = bounded_ns(segment_.shown_until_ns.value_or(segment_.duration_ns));
  gap_ns_ = bounded_ns(gap_ns_ + std::max<int64_t>(until_ns - segment_.shown_from_ns, 0));
}

void PlaylistTimeline::note_new_demuxer(bool same_clock) {
  new_demuxer_ = true;
  new_clock_ = new_clock_ || !same_clock;
}

void PlaylistTimeline::note_seek() {
  has_sought_ = true;
  gap_ns_ = 0;
}

// Whether the segment belongs at `start_ns`, where the last one's clock would put it.
bool PlaylistTimeline::keeps_clock(int64_t start_ns, bool is_key) const {
  constexpr int64_t kLongestStepBackNs = kSecondNs / 2;
  if (has_sought_) return true;
  if (new_clock_ || !has_started_) return false;
  const int64_t step_ns = start_ns - end_ns_;
  // Timestamps measure a gap better than a playlist's rounded durations do.
  if (gap_ns_ > 0) return step_ns >= 0 && std::abs(step_ns - gap_ns_) < kSecondNs + gap_ns_ / 2;
  if (step_ns < -kLongestStepBackNs || ((is_key || new_demuxer_) && start_ns <= latest_ns_))
    return false;
  return !live_ || step_ns < monotonic_ns() - started_ns_ + longest_lead_ns_;
}

void PlaylistTimeline::start_segment(Packet& packet, int64_t first_ns, int64_t period_ns) {
  first_ns = bounded_ns(first_ns);
  if (period_ns > 0) period_ns_ = std::min(period_ns, kSecondNs);
  const int64_t own_start_ns =
      segment_.is_whole_file ? std::clamp<int64_t>(first_ns, 0, segment_.shown_from_ns) : 0;
  int64_t hidden_ns = bounded_ns(segment_.shown_from_ns - own_start_ns);
  if (period_ns_ > 0) hidden_ns = (hidden_ns + (period_ns_ - 1) / 2) / period_ns_ * period_ns_;

  const int64_t own_ns = bounded_ns(first_ns + hidden_ns);
  if (!keeps_clock(bounded_ns(own_ns + shift_ns_), packet.is_key())) {
    if (live_ && !has_started_) gap_ns_ = late_ns_ = 0;
    shift_ns_ = bounded_ns(bounded_ns(end_ns_ + std::max(gap_ns_, late_ns_)) - own_ns);
    packet.follows_splice = has_started_;
    has_one_clock_ = !has_started_;
    trace_reading("a stretch begins, {} ms after the last one ended",
                  (own_ns + shift_ns_ - end_ns_) / kMillisecondNs);
  }
  const int64_t start_ns = bounded_ns(own_ns + shift_ns_);
  const auto from_first_ns = [&](int64_t time_ns) {
    return av_sat_add64(start_ns - hidden_ns, time_ns - own_start_ns);
  };
  shown_from_ns_ = hidden_ns > 0 ? start_ns - period_ns_ / 2 : INT64_MIN;
  shown_until_ns_ = segment_.shown_until_ns
                        ? from_first_ns(*segment_.shown_until_ns - period_ns_ / 2)
                        : INT64_MAX;
  declared_end_ns_ = segment_.is_whole_file || segment_.duration_ns == 0
                         ? INT64_MAX
                         : from_first_ns(segment_.duration_ns);
  // Later segments may have drifted from where their numbers put them.
  if (!dash_period_end_ns_ && segment_.period_left_ns)
    dash_period_end_ns_ = from_first_ns(*segment_.period_left_ns);
  if (has_sought_) latest_ns_ = end_ns_ = start_ns;

  for (SegmentCue& cue : std::exchange(cues_, {})) {
    // place() shifts them with the packet's own.
    packet.cues.push_back(
        {.cue = std::move(cue.cue), .time_ns = own_ns + cue.offset_ns, .sent_ns = own_ns});
  }
  started_ns_ = monotonic_ns();
  gap_ns_ = late_ns_ = 0;
  new_clock_ = new_demuxer_ = has_sought_ = false;
  has_started_ = true;
}

void PlaylistTimeline::place(Packet& packet) {
  AVPacket& data = *packet.data;
  const AVRational time_base = packet.track->time_base;
  const int64_t shift = av_rescale_q(shift_ns_, kNanosecond, time_base);
  if (data.pts != AV_NOPTS_VALUE) data.pts = av_sat_add64(data.pts, shift);
  if (data.dts != AV_NOPTS_VALUE) data.dts = av_sat_add64(data.dts, shift);
  for (CueNotice& notice : packet.cues) {
    notice.time_ns = bounded_ns(av_sat_add64(notice.time_ns, shift_ns_));
    notice.sent_ns = bounded_ns(av_sat_add64(notice.sent_ns, shift_ns_));
  }
  const int64_t time_ns =
      bounded_ns(ticks_to_ns(presentation_time(data), time_base).value_or(end_ns_));
  if (time_ns < shown_from_ns_ || time_ns >= shown_until_ns_) data.flags |= AV_PKT_FLAG_DISCARD;
  if ((data.flags & AV_PKT_FLAG_DISCARD) != 0) return;

  int64_t duration_ns = bounded_ns(av_rescale_q(data.duration, time_base, kNanosecond));
  // FFmpeg lets a fragment's last frame last until the end that the init segment declares.
  if (duration_ns <= 0 || time_ns + duration_ns - kSecondNs / 2 > declared_end_ns_) {
    duration_ns = period_ns_;
    data.duration = av_rescale_q(period_ns_, kNanosecond, time_base);
  }
  if (time_ns < latest_ns_) return;
  latest_ns_ = time_ns;
  end_ns_ = bounded_ns(time_ns + duration_ns);
}

}  // namespace hdrb
