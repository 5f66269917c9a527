#include "input/pictures/frame_ledger.h"

#include <algorithm>
#include <utility>

namespace hdrb {
namespace {

// The leading pictures of an open GOP, where no timestamp tells which they are.
constexpr int kMaxLeadingPictures = 16;
// More than any decoder holds, with all its threads.
constexpr size_t kMaxWaitingPackets = 256;

// Other codecs have packets that rightly give no frame: hidden references, or "no change".
bool has_a_picture_in_each_packet(AVCodecID codec) {
  const AVCodecDescriptor* about = avcodec_descriptor_get(codec);
  return codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC || codec == AV_CODEC_ID_VVC ||
         codec == AV_CODEC_ID_AV1 || codec == AV_CODEC_ID_MPEG1VIDEO ||
         codec == AV_CODEC_ID_MPEG2VIDEO ||
         (about != nullptr && (about->props & AV_CODEC_PROP_INTRA_ONLY) != 0);
}

}  // namespace

FrameLedger::FrameLedger(AVCodecID codec, bool starts_whole)
    : codec_(codec), counts_(has_a_picture_in_each_packet(codec)), is_joining_(!starts_whole) {}

void FrameLedger::note_packet(const AVPacket& packet) {
  if (!counts_ || (packet.flags & AV_PKT_FLAG_DISCARD) != 0) return;
  const bool is_timed = packet.pts != AV_NOPTS_VALUE;
  if ((packet.flags & AV_PKT_FLAG_KEY) != 0) key_pts_ = packet.pts;
  pts_are_reordered_ = pts_are_reordered_ || (is_timed && packet.pts < latest_pts_);
  latest_pts_ = std::max(latest_pts_, packet.pts);
  // At a start or a splice, the pictures that lead a key frame lack their references.
  const bool leads_key_frame = is_timed && packet.pts < key_pts_;
  // FFmpeg's DASH muxer gives an open GOP's key frame the time of its first leading picture. One of
  // the two then comes late, and is not lost.
  const bool shares_time = is_timed && std::ranges::count(waiting_, packet.pts, &Entry::pts) > 0;
  waiting_.push_back({packet.pts, !leads_key_frame && !shares_time});
  if (waiting_.size() > 2 * kMaxWaitingPackets) waiting_.pop_front();
}

template <class Predicate>
bool FrameLedger::strike_first(Predicate predicate) {
  const auto found = std::ranges::find_if(waiting_, predicate, &Entry::pts);
  if (found == waiting_.end()) return false;
  waiting_.erase(found);
  return true;
}

int FrameLedger::note_frame(const AVFrame& frame) {
  if (!counts_ || (frame.flags & AV_FRAME_FLAG_DISCARD) != 0) return 0;
  const auto is_untimed = [](int64_t pts) { return pts == AV_NOPTS_VALUE; };
  if (!strike_first([&](int64_t pts) { return pts == frame.pts; })) strike_first(is_untimed);
  has_b_frames_ = has_b_frames_ || frame.pict_type == AV_PICTURE_TYPE_B;
  // An H.264 frame's second field may have been a packet of its own, with or without a time.
  const bool may_owe_a_field = codec_ == AV_CODEC_ID_H264 && is_interlaced(frame);
  if (may_owe_a_field) strike_first(is_untimed);

  int lost = 0;
  const auto write_off = [&](const Entry& entry) { lost += entry.is_owed ? 1 : 0; };
  // The oldest packet is the one that a B-frame leads. It is still to come, whatever its time.
  const bool may_lead = std::exchange(has_frames_, true) && frame.pict_type == AV_PICTURE_TYPE_B;
  const int64_t awaited_pts = may_lead && !waiting_.empty() ? waiting_.front().pts : AV_NOPTS_VALUE;
  // Some muxers give B-frames the times of their decoding, so that only the count can be trusted.
  if (frame.pts != AV_NOPTS_VALUE && (pts_are_reordered_ || !has_b_frames_)) {
    std::erase_if(waiting_, [&](const Entry& entry) {
      const bool is_overdue =
          !is_untimed(entry.pts) && entry.pts < frame.pts && entry.pts != awaited_pts;
      if (is_overdue) write_off(entry);
      return is_overdue;
    });
  }
  for (; waiting_.size() > kMaxWaitingPackets; waiting_.pop_front()) write_off(waiting_.front());
  const int excused = std::exchange(may_owe_a_field_, may_owe_a_field) ? 1 : 0;
  return std::exchange(is_joining_, false) ? 0 : std::max(lost - excused, 0);
}

void FrameLedger::mend_time(AVFrame& frame) {
  const bool is_b_frame = frame.pict_type == AV_PICTURE_TYPE_B;
  const int64_t before = std::exchange(b_frame_pts_, is_b_frame ? frame.pts : AV_NOPTS_VALUE);
  if (pts_are_reordered_ && !is_b_frame && frame.pts != AV_NOPTS_VALUE && frame.pts <= before)
    frame.pts = av_sat_add64(before, frame_duration(frame));
}

int FrameLedger::lost_at_end() const {
  int timed = may_owe_a_field_ ? -1 : 0;
  int untimed = -kMaxLeadingPictures;
  for (const Entry& entry : waiting_) {
    if (entry.is_owed) ++(entry.pts == AV_NOPTS_VALUE ? untimed : timed);
  }
  return is_joining_ ? 0 : std::max(timed, 0) + std::max(untimed, 0);
}

}  // namespace hdrb
