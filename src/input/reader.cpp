#include "input/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "base/number_text.h"
#include "input/pictures/format_facts.h"
#include "input/read_error.h"
#include "input/time/monotonic.h"
#include "input/trace.h"

namespace hdrb {
namespace {

// How much is held back in the search for a key frame. Some streams flag none.
constexpr size_t kMaxHeldPackets = 600;
constexpr int64_t kMaxHeldPacketBytes = 128 << 20;

bool is_full(const std::deque<Packet>& packets) {
  int64_t bytes = 0;
  for (const Packet& packet : packets) bytes += packet.data->size;
  return packets.size() >= kMaxHeldPackets || bytes >= kMaxHeldPacketBytes;
}

std::string in_brackets(const std::string& detail) {
  return detail.empty() ? "" : fmt::format(" ({})", detail);
}

}  // namespace

Reader::Reader(Location location, const ReadContext& context)
    : location_(std::move(location)),
      context_(context),
      cues_([&context](const Warning& warning) { context.warn(warning); }),
      maker_(context) {
  const ThreadErrors own_log;
  open();
  traits_ = source_->traits;
}

Reader::~Reader() {
  const ThreadErrors own_log;
  decoder_.reset();
  source_.reset();
}

void Reader::open() {
  source_.reset();
  source_ = open_source(location_, context_);
}

std::optional<Packet> Reader::read_source() {
  context_.throw_if_interrupted();
  std::optional<Packet> packet;
  try {
    if (!source_ended_) packet = source_->read();
  } catch (const ReadError&) {
    failure_ = std::current_exception();
  }
  source_ended_ = !packet;
  if (packet) cues_.add(packet->cues);
  return packet;
}

// A decoder that starts between key frames outputs wrong pictures.
void Reader::skip_to_first_key_frame() {
  for (ptrdiff_t index = 0;; ++index) {
    if (index == std::ssize(held_)) {
      std::optional<Packet> packet = is_full(held_) ? std::nullopt : read_source();
      if (!packet) return;
      held_.push_back(std::move(*packet));
    }
    if (held_[index].is_key()) {
      skipped_frames_ += static_cast<int>(
          std::count_if(held_.begin(), held_.begin() + index, [](const Packet& packet) {
            return packet.track->starts_whole && (packet.data->flags & AV_PKT_FLAG_DISCARD) == 0;
          }));
      held_.erase(held_.begin(), held_.begin() + index);
      return;
    }
  }
}

std::optional<Packet> Reader::next_packet() {
  for (;;) {
    if (std::exchange(awaits_key_frame_, false)) skip_to_first_key_frame();
    std::optional<Packet> packet;
    if (held_.empty()) {
      packet = read_source();
    } else {
      packet = std::move(held_.front());
      held_.pop_front();
    }
    if (!packet) return packet;
    if (track_ && packet->track != track_ && !packet->is_key()) {
      // The new video is joined between its key frames.
      track_.reset();
      headers_.reset();
      held_.push_front(std::move(*packet));
      awaits_key_frame_ = true;
      continue;
    }
    const int64_t pts = packet->data->pts;
    if (seek_key_pts_ && pts != AV_NOPTS_VALUE && pts < *seek_key_pts_) {
      pass_over_cues(*packet);
      continue;
    }
    if (pts > seek_key_pts_) seek_key_pts_.reset();
    return packet;
  }
}

bool Reader::starts_new_video(const Packet& packet) {
  const bool is_first = !headers_ && !decoder_;
  const bool track_changed = std::exchange(track_, packet.track) != packet.track;
  if (track_changed || !headers_) headers_.emplace(*track_->parameters);
  const bool headers_changed = headers_->read(packet);
  return !is_first &&
         (track_changed || headers_changed || (packet.follows_splice && packet.is_key()));
}

void Reader::feed_decoder() {
  constexpr int kMaxPacketsWithoutFrame = 1000;
  std::optional<Packet> packet = std::exchange(restart_packet_, std::nullopt);
  bool new_video = packet.has_value();
  if (!packet) {
    packet = next_packet();
    new_video = packet && starts_new_video(*packet);
  }
  const bool gives_up =
      !has_decoded_ && !traits_.live && ++packets_without_frame_ > kMaxPacketsWithoutFrame;
  if (!packet || gives_up) {
    source_ended_ = true;
    held_.clear();
    if (decoder_) decoder_->drain();
    ended_ = !decoder_;
  } else if (new_video && decoder_) {
    trace_reading("the stream has changed: restarting the decoder");
    restart_packet_ = std::move(packet);
    decoder_->drain();
  } else {
    if (new_video) maker_.note_splice();
    if (!decoder_) {
      decoder_.emplace(*packet->track, headers_.value().extradata(), context_.threads,
                       !std::exchange(has_jumped_, false) && packet->track->starts_whole);
      lost_frames_ += std::exchange(skipped_frames_, 0);
      decoder_track_ = packet->track;
      decoder_headers_ = headers_.value().facts();
    }
    if (traits_.stills) stills_in_decoder_.emplace_back(packet->data->pts, packet->file_name);
    decoder_.value().send(*packet);
  }
}

void Reader::close_decoder() {
  check_still_decoded(nullptr);
  damage_pending_ = damage_pending_ || decoder_.value().has_unreported_damage();
  if (decoder_error_.empty()) decoder_error_ = decoder_.value().first_error();
  decoder_.reset();
}

// Each still picture must give a frame. `decoded` is null when the decoder has no more.
void Reader::check_still_decoded(const DecodedFrame* decoded) {
  if (stills_in_decoder_.empty()) return;
  const auto [pts, file_name] = std::move(stills_in_decoder_.front());
  stills_in_decoder_.pop_front();
  if (decoded != nullptr && decoded->frame->pts <= pts) return;
  throw ReadError(ReadError::Kind::malformed,
                  fmt::format("{} cannot be decoded: it is damaged or truncated{}",
                              file_name.empty() ? "the picture" : file_name,
                              in_brackets(decoder_.value().first_error())));
}

std::optional<SourcePicture> Reader::decode() {
  while (!ended_) {
    context_.throw_if_interrupted();
    std::optional<DecodedFrame> decoded = decoder_ ? decoder_->receive() : std::nullopt;
    if (decoded) {
      check_still_decoded(&*decoded);
      has_decoded_ = true;
      decoded->frame = tiles_.add(std::move(decoded->frame), *decoder_track_);
      damage_pending_ = damage_pending_ || decoded->damaged;
      if (!decoded->frame) continue;
      const int lost = decoded->lost_before + std::exchange(lost_frames_, 0);
      decoded->damaged = std::exchange(damage_pending_, false) || lost > 0;
      if (std::exchange(is_at_start_, false)) decoded->lost_at_start = lost;
      // The lost frames keep their place in a playlist, whose packets start at 0.
      if (decoded->lost_at_start > 0 && !traits_.origin_ns) traits_.origin_ns = 0;
      auto picture = maker_.make(std::move(*decoded), *decoder_track_, decoder_headers_, traits_);
      if (picture && picture->time_ns) {
        picture->cue = cues_.take(av_sat_add64(*picture->time_ns, maker_.origin_ns()),
                                  picture->duration_ns.value_or(0));
      }
      if (picture) return picture;
    } else if (decoder_ && decoder_->is_draining()) {
      close_decoder();
    } else {
      feed_decoder();
    }
  }
  if (!has_decoded_ && !failure_) {
    throw ReadError(ReadError::Kind::malformed, fmt::format("it has no frame that can be decoded{}",
                                                            in_brackets(decoder_error_)));
  }
  return std::nullopt;
}

// MP4's sample durations are in decoding order, and Matroska's is one for the whole track. So the
// next picture's time gives the duration, unless some may have been lost before it.
void Reader::set_duration(SourcePicture& picture, const std::optional<SourcePicture>& next) {
  const int64_t stated_ns = picture.duration_ns.value_or(0);
  int64_t shown_ns = stated_ns;
  if (next && picture.time_ns && next->time_ns > picture.time_ns) {
    shown_ns = next->time_ns.value_or(0) - *picture.time_ns;
    if (next->damaged && stated_ns > 0) shown_ns = std::min({shown_ns, stated_ns, last_shown_ns_});
  } else if (!next && stated_ns == last_stated_ns_ && traits_.time_rounding_ns > 0) {
    shown_ns = std::min(stated_ns, last_shown_ns_);  // that one duration may be a mere average
  }
  if (std::abs(shown_ns - stated_ns) > traits_.time_rounding_ns) picture.duration_ns = shown_ns;
  last_stated_ns_ = stated_ns;
  last_shown_ns_ = picture.duration_ns.value_or(INT64_MAX);
}

void Reader::fill(size_t count) {
  while (ready_.size() < count && !ended_) {
    try {
      std::optional<SourcePicture> picture = decode();
      if (traits_.gapless && !ready_.empty()) set_duration(ready_.back(), picture);
      if (picture) ready_.push_back(std::move(*picture));
    } catch (const ReadError&) {
      if (!failure_) failure_ = std::current_exception();
      ended_ = true;
    }
  }
}

std::optional<SourcePicture> Reader::next() {
  const ThreadErrors own_log;
  fill(traits_.gapless ? 2 : 1);
  if (ready_.empty()) {
    if (failure_) std::rethrow_exception(failure_);
    if (damage_pending_) context_.warn({kDamageWarning});
    return std::nullopt;
  }
  SourcePicture picture = std::move(ready_.front());
  ready_.pop_front();
  if (picture.lost_frames > 0) {
    const double rate_hz = picture_rate_hz(picture.format);
    context_.warn({fmt::format(
        "The start of the video cannot be decoded: its first {} {} not measured.",
        picture.lost_frames == 1
            ? "frame"
            : fmt::format(
                  "{} frames{}", picture.lost_frames,
                  in_brackets(rate_hz > 0 ? fmt::format("{:.3g} s", picture.lost_frames / rate_hz)
                                          : "")),
        picture.lost_frames == 1 ? "was" : "were")});
  }
  if (picture.damaged) {
    trace_reading("damage near {}", clock_text(picture.time_ns.value_or(0)));
    context_.warn({kDamageWarning});
  }
  return picture;
}

void Reader::forget_position(bool from_start) {
  decoder_.reset();
  held_.clear();
  ready_.clear();
  stills_in_decoder_.clear();
  restart_packet_.reset();
  cues_.clear();
  seek_key_pts_.reset();
  failure_ = nullptr;
  source_ended_ = ended_ = damage_pending_ = false;
  awaits_key_frame_ = true;
  is_at_start_ = from_start;
  has_jumped_ = !from_start;
  skipped_frames_ = lost_frames_ = 0;
  last_shown_ns_ = INT64_MAX;
  tiles_ = {};
  if (from_start) {
    headers_.reset();
  } else if (headers_) {
    headers_->note_seek();
  }
  maker_.note_seek(from_start);
}

// The packets are not decoded, but any change in their headers still has to be tracked.
void Reader::pass_over_held_packets() {
  for (const Packet& packet : held_) {
    if (starts_new_video(packet)) maker_.note_splice();
    pass_over_cues(packet);
  }
  held_.clear();
}

// So that a cue of a frame that is not decoded does not fall on a later one.
void Reader::pass_over_cues(const Packet& packet) {
  const AVRational time_base = packet.track->time_base;
  const std::optional<int64_t> time_ns = ticks_to_ns(packet.data->pts, time_base);
  if (time_ns && (packet.data->flags & AV_PKT_FLAG_DISCARD) == 0)
    cues_.take(*time_ns, av_rescale_q(packet.data->duration, time_base, kNanosecond));
}

// Leaves in `held_` the packets from the last key frame at or before this packet timestamp.
// Returns whether any were passed over.
bool Reader::skip_to_key_frame_before(int64_t time_ns) {
  bool skipped = false;
  while (!is_full(held_)) {
    std::optional<Packet> packet = read_source();
    if (!packet) break;
    const AVRational time_base = packet->track->time_base;
    const auto shown_ns = ticks_to_ns(presentation_time(*packet->data), time_base);
    const auto decoded_ns = ticks_to_ns(decode_time(*packet->data), time_base);
    if (packet->is_key() && shown_ns && *shown_ns <= time_ns && !held_.empty()) {
      pass_over_held_packets();
      skipped = true;
    }
    held_.push_back(std::move(*packet));
    if (decoded_ns > time_ns) break;
  }
  return skipped;
}

// FFmpeg's H.264 decoder loses the last frames if the stream ends just after it has started on a
// key frame that is not an IDR picture.
bool Reader::starts_too_near_the_end() {
  constexpr size_t kSafePackets = 34;  // twice what it can reorder, and the key frame's fields
  if (held_.front().track->parameters->codec_id != AV_CODEC_ID_H264) return false;
  while (held_.size() < kSafePackets) {
    std::optional<Packet> packet = read_source();
    if (!packet) return true;
    held_.push_back(std::move(*packet));
  }
  return false;
}

// Returns whether decoding will start with the very first packet.
bool Reader::start_near(int64_t time_ns) {
  const int64_t packet_ns = av_sat_add64(time_ns, maker_.origin_ns());
  // FFmpeg's Theora decoder gives other pixels when it starts at a later key frame.
  const bool can_skip = time_ns > 0 && traits_.has_timestamps &&
                        decoder_track_->parameters->codec_id != AV_CODEC_ID_THEORA;
  const bool jumps = can_skip && source_->traits.random_access && source_->seek(packet_ns);
  if (!jumps) open();
  forget_position(!jumps);
  const bool skipped = can_skip && skip_to_key_frame_before(packet_ns);
  if (!jumps && !skipped) return true;
  maker_.note_skip();
  is_at_start_ = false;
  has_jumped_ = true;
  awaits_key_frame_ = false;
  if (held_.empty() || !held_.front().is_key() || starts_too_near_the_end()) {
    ended_ = true;
  } else if (held_.front().data->pts != AV_NOPTS_VALUE) {
    seek_key_pts_ = held_.front().data->pts;
  }
  return false;
}

void Reader::seek(int64_t time_ns) {
  const ThreadErrors own_log;
  fill(1);  // the first frame fixes the origin, and may be the only one with some metadata
  // A seek can land late, or on a key frame that needs earlier ones. Each try starts further back.
  for (int64_t margin_ns = 0; traits_.rereadable && has_decoded_;
       margin_ns = margin_ns < time_ns / 4 ? std::max<int64_t>(4 * margin_ns, kSecondNs / 4)
                                           : time_ns) {
    const bool from_start = start_near(time_ns - margin_ns);
    fill(1);
    if (from_start || (!ready_.empty() && ready_.front().time_ns <= time_ns)) break;
  }
  for (fill(2); !ready_.empty() && ready_[0].time_ns; fill(2)) {
    const SourcePicture& picture = ready_[0];
    const int64_t own_end_ns =
        av_sat_add64(picture.time_ns.value_or(0), picture.duration_ns.value_or(1));
    const int64_t next_ns = ready_.size() > 1 ? ready_[1].time_ns.value_or(own_end_ns) : own_end_ns;
    if ((traits_.gapless && next_ns - own_end_ns <= traits_.time_rounding_ns
             ? next_ns
             : std::min(own_end_ns, next_ns)) > time_ns)
      break;
    ready_.pop_front();
  }
}

}  // namespace hdrb
