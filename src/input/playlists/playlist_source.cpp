#include "input/playlists/playlist_source.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>

#include "input/bytes/input.h"
#include "input/playlists/address.h"
#include "input/playlists/decryption.h"
#include "input/playlists/playlist_error.h"

namespace hdrb {
namespace {

// VIDEO-RANGE describes the programme. Among adverts it only fills in for tags that are missing,
// since otherwise its PQ would beat an SDR advert's own tags.
void add_video_range(ContainerTags& tags, int transfer, bool is_among_adverts) {
  if (is_among_adverts) {
    tags.programme_transfer = transfer;
  } else {
    const StatedColour range{.transfer = transfer};
    tags.colour.transfer = reconcile_colour({range, tags.colour}).codes.transfer;
  }
}

bool has_same_coding(const Track& one, const Track& other) {
  const auto configuration = [](const Track& track) {
    return std::span(track.parameters->extradata, track.parameters->extradata_size);
  };
  return one.parameters->codec_id == other.parameters->codec_id &&
         av_cmp_q(one.time_base, other.time_base) == 0 && one.tags.colour == other.tags.colour &&
         std::ranges::equal(configuration(one), configuration(other));
}

}  // namespace

PlaylistSource::PlaylistSource(std::shared_ptr<Fetcher> fetcher, std::unique_ptr<SegmentList> list,
                               int stream, const ReadContext& context)
    : context_(context),
      stream_(stream),
      fetcher_(std::move(fetcher)),
      list_(std::move(list)),
      loader_(*fetcher_, *list_),
      timeline_(list_->live, context.longest_lead_ns()) {
  traits.live = list_->live;
  traits.rereadable = !traits.live;
  traits.random_access = list_->random_access;
  traits.duration_ns = list_->duration_ns;
  if (!reach_video()) {
    throw ReadError(ReadError::Kind::not_found, missing_count_ > 0
                                                    ? fmt::format("cannot open {}", first_missing_)
                                                    : "the playlist has no video segment");
  }
  traits.rate_is_declared = stretch_->traits.rate_is_declared && list_->random_access;
  if (!traits.live && timeline_.gap_ns() > 0) traits.origin_ns = 0;
}

size_t PlaylistSource::most_missing_in_a_row() const { return fetcher_->is_remote() ? 20 : 1000; }

void PlaylistSource::note_missing(const std::string& fault) {
  const size_t most_in_a_row = most_missing_in_a_row();
  if (missing_count_++ == 0) first_missing_ = fault;
  unreported_.push_back(fault);
  // Trying each of them again would take hours, where a server has gone or a signature has run out.
  if (unreported_.size() >= most_in_a_row) {
    throw ReadError(ReadError::Kind::not_found,
                    fmt::format("{} segments in a row are missing, from {}", most_in_a_row,
                                unreported_.front()));
  }
}

void PlaylistSource::warn_of_missing() {
  if (unreported_.size() == 1) {
    context_.warn(
        {fmt::format("A segment is missing, and leaves a gap: {}.", unreported_.front())});
  } else if (!unreported_.empty()) {
    context_.warn({fmt::format("{} segments are missing, and leave a gap: {} to {}.",
                               unreported_.size(), unreported_.front(), unreported_.back())});
  }
  unreported_.clear();
}

void PlaylistSource::open_stretch_at(LoadedSegment first) {
  const Segment segment = first.segment;
  const bool same_init = std::exchange(init_, first.init) == first.init;
  timeline_.note_new_demuxer(same_init);
  continues_track_ = same_init && !segment.begins_stretch && timeline_.gap_ns() == 0 &&
                     segment.expired_before_ns == 0;
  stretch_is_a_file_ = first.file != nullptr;
  stretch_has_ended_ = stretch_has_video_ = false;
  std::unique_ptr<ByteStream> bytes = std::move(first.file);
  if (bytes) {
    starts_.push_back({0, segment});
  } else {
    bytes = std::make_unique<StretchBytes>(std::move(first), loader_, starts_, context_);
  }
  auto input =
      std::make_unique<Input>(std::move(bytes), Location{.kind = Location::Kind::pipe}, context_);
  // Other formats, such as ffconcat, could open addresses of their own.
  if (input->is_playlist() ||
      av_match_list(input->format()->name, "mpegts,mov,matroska,mpeg,flv,h264,hevc", ',') <= 0)
    throw ReadError(ReadError::Kind::no_video,
                    "it has no video in a transport stream, MP4 or WebM");
  StretchOptions options{.live = traits.live, .stream = stream_};
  if (segment.sample_key && init_)
    options.mp4_key_hex = fmt::format("{:02x}", fmt::join(*segment.sample_key, ""));
  if (segment.transfer) {
    options.add_tags = [transfer = *segment.transfer, among_adverts = segment.is_among_adverts](
                           ContainerTags& tags) { add_video_range(tags, transfer, among_adverts); };
  }
  stretch_ = open_stretch(std::move(input), std::move(options), context_);
}

// The segments that no packet has reached are missing. `cause` is empty if the demuxer saw no
// fault.
void PlaylistSource::close_stretch(const std::string& cause) {
  stretch_.reset();
  if (starts_.empty() && !cause.empty())
    note_missing(fmt::format("{} ({})", address_name(segment_.media.address), cause));
  for (const SegmentStart& start : std::exchange(starts_, {})) pass_over(start.segment, cause);
}

void PlaylistSource::pass_over(const Segment& segment, const std::string& cause) {
  timeline_.add(segment);
  // The last segment of a stretch often holds only the end of the sound.
  if (cause.empty() && stretch_has_video_ && segment.duration_ns < kSecondNs / 2) return;
  timeline_.leave_gap();
  std::string fault = fmt::format("{} ({})", address_name(segment.media.address),
                                  cause.empty() ? "it has no frames" : cause);
  if (!cause.empty() || !segment.may_be_only_sound) {
    note_missing(fault);
    return;
  }
  // Sound may begin before the pictures and outlast them, but a live stream must not wait for ever.
  only_sound_.push_back(std::move(fault));
  if (traits.live && only_sound_.size() >= most_missing_in_a_row()) note_sound_as_missing();
}

void PlaylistSource::note_sound_as_missing() {
  for (const std::string& fault : std::exchange(only_sound_, {})) note_missing(fault);
}

bool PlaylistSource::open_next_stretch() {
  while (std::optional<LoadedSegment> loaded = loader_.take()) {
    context_.throw_if_interrupted();
    if (loaded->segment.expired_before_ns > 0) {
      context_.warn({fmt::format(
          "Segments left the live playlist before they were fetched, and leave a gap before {}.",
          address_name(loaded->segment.media.address))});
    }
    if (loaded->segment.is_gap) {
      // Segments that are longer than declared, as with long groups of pictures, are also fewer.
      // A seek may then land past the last one. It finds nothing, and is tried again further back.
      const Segment& segment = loaded->segment;
      if (segment.period_left_ns && !segment.begins_stretch &&
          (timeline_.has_sought() || timeline_.has_filled_period())) {
        loader_.leave_period();
        continue;
      }
      timeline_.add(loaded->segment);
      timeline_.leave_gap();
      if (!loaded->fault.empty()) note_missing(loaded->fault);
      continue;
    }
    try {
      open_stretch_at(std::move(*loaded));
      return true;
    } catch (const ReadError& error) {
      if (error.kind == ReadError::Kind::no_video && !timeline_.has_started() &&
          missing_count_ == 0)
        throw;
      const bool is_sound = error.kind == ReadError::Kind::no_video && !starts_.empty() &&
                            starts_.front().segment.may_be_only_sound;
      close_stretch(is_sound ? "" : error.what());
    }
  }
  return false;
}

// Returns false at the stretch's end.
bool PlaylistSource::read_ahead() {
  std::optional<Packet> packet;
  try {
    if (!stretch_has_ended_) packet = stretch_->read();
  } catch (const ReadError& error) {
    // Segments were checked one by one. Together they need not be all that their init declares.
    if (stretch_is_a_file_ || std::string_view(error.what()) != kTruncatedCause)
      stretch_failure_ = error.what();
  }
  stretch_has_ended_ = !packet;
  if (!packet) return false;
  if (packet->track != demuxed_track_) {
    demuxed_track_ = packet->track;
    if (!std::exchange(continues_track_, false) || !track_ ||
        !has_same_coding(*track_, *demuxed_track_))
      track_ = demuxed_track_;
  }
  packet->track = track_;
  ahead_.push_back(std::move(*packet));
  return true;
}

// Returns false at the playlist's end.
bool PlaylistSource::reach_video() {
  while (ahead_.empty()) {
    if (!stretch_ && !open_next_stretch()) return false;
    if (!read_ahead()) close_stretch(std::exchange(stretch_failure_, ""));
  }
  return true;
}

void PlaylistSource::start_segment() {
  constexpr size_t kMostAhead = 300;
  for (; starts_.size() > 1 && starts_[1].offset <= ahead_.front().data->pos; starts_.pop_front())
    pass_over(starts_.front().segment, "");
  if (timeline_.has_started()) note_sound_as_missing();
  only_sound_.clear();
  timeline_.add(starts_.front().segment);
  segment_ = std::move(starts_.front().segment);
  starts_.pop_front();

  // The first frame to be shown is among those that are decoded before it is due.
  const AVRational time_base = ahead_.front().track->time_base;
  int64_t first = INT64_MAX;
  int64_t period = ahead_.front().data->duration;
  for (size_t index = 0; index < kMostAhead && (index < ahead_.size() || read_ahead()); ++index) {
    const AVPacket& data = *ahead_[index].data;
    if (index > 0 && !starts_.empty() && starts_.front().offset <= data.pos && first != INT64_MAX)
      break;
    if (presentation_time(data) == AV_NOPTS_VALUE) continue;
    if (index == 1 && decode_time(*ahead_[0].data) != AV_NOPTS_VALUE)
      period = av_sat_sub64(decode_time(data), decode_time(*ahead_[0].data));
    if ((data.flags & AV_PKT_FLAG_DISCARD) == 0) first = std::min(first, presentation_time(data));
    if (index > 0 && decode_time(data) >= first) break;
  }
  timeline_.start_segment(ahead_.front(),
                          first == INT64_MAX ? 0 : av_rescale_q(first, time_base, kNanosecond),
                          av_rescale_q(period, time_base, kNanosecond));
  stretch_has_video_ = true;
  traits.random_access = traits.random_access && timeline_.has_one_clock();
  warn_of_missing();
}

std::optional<Packet> PlaylistSource::read() {
  try {
    if (!reach_video()) {
      if (traits.live) warn_of_missing();
      if (traits.live || missing_count_ == 0) return std::nullopt;
      throw ReadError(
          ReadError::Kind::not_found,
          fmt::format("part of the playlist is missing: {}{}", first_missing_,
                      missing_count_ > 1 ? fmt::format(", and {} more", missing_count_ - 1) : ""));
    }
  } catch (const PlaylistError& error) {
    throw ReadError(ReadError::Kind::unreadable, error.what());
  }
  if (!starts_.empty() &&
      (!stretch_has_video_ || starts_.front().offset <= ahead_.front().data->pos))
    start_segment();
  Packet packet = std::move(ahead_.front());
  ahead_.pop_front();
  if (segment_.sample_key && !init_) {
    if (packet.track->parameters->codec_id != AV_CODEC_ID_H264) {
      throw ReadError(ReadError::Kind::unsupported,
                      "it is encrypted with SAMPLE-AES, which can be decrypted only in MP4, and "
                      "for H.264 in transport streams");
    }
    decrypt_sample(*packet.data, *segment_.sample_key, segment_.media.iv);
  }
  timeline_.place(packet);
  return packet;
}

bool PlaylistSource::seek(int64_t time_ns) {
  if (!timeline_.has_started() || (stretch_is_a_file_ && !stretch_)) return false;
  ahead_.clear();
  if (stretch_is_a_file_) {
    stretch_has_ended_ = false;
    return stretch_->seek(av_sat_sub64(time_ns, timeline_.shift_ns()));
  }
  stretch_.reset();
  starts_.clear();
  loader_.forget();
  unreported_.clear();
  only_sound_.clear();
  missing_count_ = 0;
  list_->seek(time_ns);
  timeline_.note_seek();
  return true;
}

}  // namespace hdrb
