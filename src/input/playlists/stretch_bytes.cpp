#include "input/playlists/stretch_bytes.h"

#include <bitstream/mpeg/ts.h>
#include <fmt/format.h>

#include <optional>
#include <utility>

#include "base/loss_words.h"
#include "input/bytes/byte_order.h"
#include "input/containers/boxes.h"
#include "input/playlists/address.h"

namespace hdrb {
namespace {

// Of its first track (ISO/IEC 14496-12, 8.8.12).
std::optional<uint64_t> fragment_decode_time(const LoadedSegment& segment) {
  if (segment.form != LoadedSegment::Form::mp4) return std::nullopt;
  const std::string_view box = box_at(segment.bytes, "moof/traf/tfdt");
  return box.size() > 4 ? std::optional(big_endian(box.substr(4))) : std::nullopt;
}

}  // namespace

StretchBytes::StretchBytes(LoadedSegment first, SegmentLoader& loader,
                           std::deque<SegmentStart>& starts, const ReadContext& context)
    : loader_(loader), starts_(starts), context_(context) {
  if (first.init) first.bytes.insert(0, *first.init);
  begin(std::move(first), 0);
}

bool StretchBytes::continues_with(const LoadedSegment* next) const {
  // FFmpeg keeps an index of every frame of MP4 and WebM that it has read, so it is restarted.
  constexpr int kMaxSegments = 256;
  if (next == nullptr || next->file || next->form != current_.form || next->init != current_.init)
    return false;
  const Segment& segment = next->segment;
  if (segment.begins_stretch || segment.is_gap || segment.expired_before_ns > 0) return false;
  if (current_.form == LoadedSegment::Form::transport_stream)
    return std::ssize(starts_) < kMaxSegments;
  if (segment.sample_key != current_.segment.sample_key) return false;  // its demuxer has one key
  // FFmpeg would drop the frames of a fragment whose clock goes back.
  const std::optional<uint64_t> time = fragment_decode_time(*next);
  if (time && time <= fragment_decode_time(current_)) return false;
  return current_.init && segment_count_ < kMaxSegments;
}

void StretchBytes::begin(LoadedSegment segment, int64_t offset) {
  current_ = std::move(segment);
  if (current_.form == LoadedSegment::Form::transport_stream) {
    if (current_.bytes.size() % TS_SIZE != 0) {
      context_.warn({fmt::format("The segment {} ends in the middle of a packet. {}.",
                                 address_name(current_.segment.media.address), kMayBeTruncated)});
    } else if (current_.may_be_cut_off) {
      context_.warn({fmt::format("The segment {} is shorter than the playlist says. {}.",
                                 address_name(current_.segment.media.address), kMayBeTruncated)});
    }
    continue_counters();
  } else {
    ++segment_count_;
  }
  unread_ = current_.bytes;
  starts_.push_back({offset, current_.segment});
}

// Many packagers restart the counters in each segment, which FFmpeg would take for lost packets.
// Each PID's are shifted to follow the last segment's, so a loss within the segment still shows.
void StretchBytes::continue_counters() {
  std::string& bytes = current_.bytes;
  std::map<int, int> shifts;
  size_t at = 0;
  while (at + TS_SIZE <= bytes.size()) {
    auto* packet = reinterpret_cast<uint8_t*>(&bytes[at]);
    at += ts_validate(packet) ? TS_SIZE : 1;
    if (!ts_validate(packet)) continue;
    const int pid = ts_get_pid(packet);
    int& last = counters_[pid];
    const int shift =
        shifts.try_emplace(pid, last + (ts_has_payload(packet) ? 1 : 0) - ts_get_cc(packet))
            .first->second;
    last = (ts_get_cc(packet) + shift) & 0xF;
    ts_set_cc(packet, last);
  }
  bytes.resize(at);
}

int StretchBytes::read(int64_t offset, std::span<uint8_t> into) {
  while (unread_.empty()) {
    std::optional<LoadedSegment> next =
        continues_with(loader_.peek()) ? loader_.take() : std::nullopt;
    if (!next) return AVERROR_EOF;
    begin(std::move(*next), offset);
  }
  const size_t count = unread_.copy(reinterpret_cast<char*>(into.data()), into.size());
  unread_.remove_prefix(count);
  return static_cast<int>(count);
}

}  // namespace hdrb
