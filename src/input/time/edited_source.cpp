#include "input/time/edited_source.h"

#include <algorithm>
#include <utility>

#include "input/read_error.h"
#include "input/time/monotonic.h"

namespace hdrb {
namespace {

class EditedSource : public PacketSource {
 public:
  EditedSource(std::unique_ptr<PacketSource> media, std::vector<Edit> edits)
      : media_(std::move(media)), edits_(std::move(edits)) {
    traits = media_->traits;
    traits.origin_ns = 0;
    traits.duration_ns.reset();
    if (const Edit& last = edits_.back(); last.duration_ns > 0)
      traits.duration_ns = last.start_ns + last.duration_ns;
  }

  std::optional<Packet> read() override {
    for (; index_ < edits_.size(); ++index_, skipped_ns_ = 0, packets_ = 0, is_past_end_ = false) {
      if (std::optional<Packet> packet = read_edit(edits_[index_])) return packet;
    }
    return std::nullopt;
  }

  bool seek(int64_t time_ns) override {
    index_ = std::max<ptrdiff_t>(
        std::ranges::upper_bound(edits_, time_ns, {}, &Edit::start_ns) - edits_.begin() - 1, 0);
    skipped_ns_ = std::max<int64_t>(time_ns - edits_[index_].start_ns, 0);
    packets_ = 0;
    is_past_end_ = false;
    return true;
  }

 private:
  // A seek goes by decoding time, and so may land on a key frame that is shown too late.
  std::optional<Packet> key_frame_before(int64_t media_ns) {
    for (int64_t aim_ns = media_ns;;) {
      if (!media_->seek(aim_ns) && !media_->seek(0))
        throw ReadError(ReadError::Kind::malformed, "its edit list cannot be followed");
      std::optional<Packet> packet = media_->read();
      if (!packet) return packet;
      const AVRational time_base = packet->track->time_base;
      const int64_t earlier_ns =
          av_rescale_q(av_sat_sub64(decode_time(*packet->data), 1), time_base, kNanosecond);
      if (av_rescale_q(packet->data->pts, time_base, kNanosecond) <= media_ns || earlier_ns < 0 ||
          earlier_ns >= aim_ns)
        return packet;
      aim_ns = earlier_ns;
    }
  }

  std::optional<Packet> read_edit(const Edit& edit) {
    // FFmpeg's H.264 decoder loses frames if a stream ends too soon after its start.
    constexpr int64_t kLeastPackets = 34;
    if (is_past_end_ && packets_ >= kLeastPackets) return std::nullopt;
    const bool is_first = packets_++ == 0;
    std::optional<Packet> packet =
        is_first ? key_frame_before(av_sat_add64(edit.media_ns, skipped_ns_)) : media_->read();
    if (packet && is_first) key_pts_ = packet->data->pts;
    while (packet && packet->data->pts < key_pts_) packet = media_->read();  // of an open GOP
    if (!packet) return packet;

    AVPacket& data = *packet->data;
    const auto ticks = [&](int64_t time_ns) {
      return av_rescale_q(time_ns, kNanosecond, packet->track->time_base);
    };
    const int64_t begin = ticks(edit.media_ns);
    const int64_t end = edit.duration_ns > 0 ? ticks(edit.media_ns + edit.duration_ns) : INT64_MAX;
    // An edit's length is rounded, often to a millisecond, and such a sliver of a frame is not
    // meant.
    const int64_t sliver = std::min(ticks(2 * kMillisecondNs), data.duration / 2);
    is_past_end_ = is_past_end_ || data.dts >= end;
    const int64_t shown_until = std::min(av_sat_add64(data.pts, data.duration), end);
    if (data.pts >= end - sliver ||
        (data.pts < begin && shown_until <= av_sat_add64(begin, sliver))) {
      data.flags |= AV_PKT_FLAG_DISCARD;
    } else {
      data.pts = std::max(data.pts, begin);
      data.duration = shown_until - data.pts;
    }
    for (int64_t* time : {&data.pts, &data.dts}) {
      if (*time != AV_NOPTS_VALUE) *time = av_sat_add64(*time, ticks(edit.start_ns) - begin);
    }
    packet->follows_splice = is_first;
    return packet;
  }

  std::unique_ptr<PacketSource> media_;
  std::vector<Edit> edits_;
  size_t index_ = 0;
  // These are of the edit that is being read.
  int64_t skipped_ns_ = 0;
  int64_t packets_ = 0;
  int64_t key_pts_ = 0;
  bool is_past_end_ = false;
};

}  // namespace

std::unique_ptr<PacketSource> follow_edits(std::unique_ptr<PacketSource> media,
                                           std::vector<Edit> edits) {
  return std::make_unique<EditedSource>(std::move(media), std::move(edits));
}

}  // namespace hdrb
