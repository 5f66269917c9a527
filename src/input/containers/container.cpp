// The packets of the chosen video stream of a file, a pipe or a URL.

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>
#include <vector>

#include "base/loss_words.h"
#include "base/number_text.h"
#include "input/bytes/byte_order.h"
#include "input/containers/stream_choice.h"
#include "input/containers/stream_tracks.h"
#include "input/ffmpeg_log.h"
#include "input/packet_source.h"
#include "input/pictures/gain_map.h"
#include "input/time/clock_survey.h"
#include "input/time/edited_source.h"
#include "input/time/monotonic.h"
#include "input/time/packet_clock.h"
#include "input/trace.h"

namespace hdrb {
namespace {

constexpr AVRational kMicrosecond{1, AV_TIME_BASE};

std::string_view packet_text(const AVPacket& packet) {
  return as_text({packet.data, static_cast<size_t>(packet.size)});
}

class Container : public PacketSource {
 public:
  Container(const Location& location, std::unique_ptr<Input> input,
            std::optional<StretchOptions> stretch, const ReadContext& context)
      : context_(context),
        stretch_(std::move(stretch)),
        demuxer_(location, std::move(input), context, stretch_ ? stretch_->mp4_key_hex : "") {
    AVFormatContext& format = demuxer_.format();
    std::vector<ContainerTags> tags;
    for (const AVStream* stream : demuxer_.streams()) tags.emplace_back(format, *stream->codecpar);
    traits.live = is_pushed_feed(location.url);
    traits.stills = is_image_format(*format.iformat);
    if (!traits.stills) demuxer_.probe(is_live());
    AVStream& stream =
        choose_stream(demuxer_, stretch_ ? stretch_->stream : context.stream, context, read_ahead_);
    tags.resize(format.nb_streams);
    select_stream(stream, tags[stream.index]);
    trace_reading("reading stream {} ({}) of {}", stream.index,
                  avcodec_get_name(stream.codecpar->codec_id), format.iformat->name);
    if (demuxer_.input() != nullptr) demuxer_.input()->release_head();
    find_traits(location);
    if (tracks_.edits.size() > 1 && !demuxer_.leaves_edits()) {
      context.warn(
          {"The video has several edits, which can be followed exactly only in a source "
           "that can seek. Give it as a file."});
    }
    // In other formats all streams are read, to check the duration or to follow a splice.
    if (demuxer_.is_format("mov,mxf")) {
      for (AVStream* other : demuxer_.streams())
        other->discard = other == &stream ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
  }

  std::optional<Packet> read() override {
    const int64_t start_ns = monotonic_ns();
    PacketPtr data = read_video();
    if (!data) {
      demuxer_.check_ending();
      check_duration();
      return std::nullopt;
    }
    // FFmpeg's parser gives the flag of a damaged PES packet to the frame before it.
    const bool corrupt = (data->flags & AV_PKT_FLAG_CORRUPT) != 0;
    const bool after_corrupt = std::exchange(last_was_corrupt_, corrupt) && has_broadcast_clock();
    if (gain_map_seen_ && still_count_ == 0) {
      auto track = std::make_shared<Track>(*tracks_.tracks[0]);
      track->has_gain_map = true;
      tracks_.tracks[0] = std::move(track);
    }
    const std::shared_ptr<const Track>& track = tracks_.track_of(*data);
    const bool follows_loss = demuxer_.take_loss_before(data->pos);
    Packet packet{std::move(data), track, follows_loss || corrupt || after_corrupt};
    if (traits.stills) {
      packet.data->pts = packet.data->dts = still_count_++;
      packet.data->duration = 1;
    } else if (has_broadcast_clock()) {
      if (traits.live || (context_.is_on_air && !traits.rereadable && !stretch_))
        clock_.note_wait(demuxer_.input()->take_longest_wait_ns(), context_.longest_lead_ns());
      const int64_t stated_pts = presentation_time(*packet.data);
      packet.follows_splice =
          clock_.adjust(*packet.data, *stream_, std::exchange(track_is_new_, false));
      if (packet.follows_splice) note_splice();
      if (stated_pts != AV_NOPTS_VALUE) add_cues(packet, stated_pts);
    } else if (traits.live && context_.is_on_air) {  // RTSP and RTMP
      clock_.note_wait(monotonic_ns() - start_ns, context_.longest_lead_ns());
      packet.follows_splice = clock_.adjust(*packet.data, *stream_, false);
    }
    return packet;
  }

  bool seek(int64_t time_ns) override {
    const ThreadErrors errors;
    const int result =
        av_seek_frame(&demuxer_.format(), stream_->index,
                      av_rescale_q_rnd(time_ns, kNanosecond, stream_->time_base, AV_ROUND_NEAR_INF),
                      AVSEEK_FLAG_BACKWARD);
    context_.throw_if_interrupted();
    read_ahead_.clear();
    clock_ = {};
    last_was_corrupt_ = false;
    demuxer_.take_loss_before(INT64_MAX);
    furthest_ns_.reset();
    if (demuxer_.input() != nullptr) demuxer_.input()->watch_from_here();
    return result >= 0;
  }

  // Those that the packets' times do not yet follow.
  [[nodiscard]] std::vector<Edit> edits_left() const {
    return demuxer_.leaves_edits() ? tracks_.edits : std::vector<Edit>{};
  }

 private:
  [[nodiscard]] bool is_live() const { return stretch_ ? stretch_->live : traits.live; }
  [[nodiscard]] bool has_broadcast_clock() const { return demuxer_.is_format("mpegts,mpeg"); }

  void add_cues(Packet& packet, int64_t stated_pts) {
    const auto in_ns = [&](int64_t ticks) {
      return av_rescale_q(ticks, stream_->time_base, kNanosecond);
    };
    const AVPacket& data = *packet.data;
    packet.cues =
        demuxer_.input()->cues().take({stream_->id, data.pos, stated_pts,
                                       in_ns(presentation_time(data)), in_ns(decode_time(data))},
                                      [this](const Warning& warning) { context_.warn(warning); });
    // A cue is announced long before its frame, so a seek must not jump over anything.
    if (demuxer_.input()->cues().has_cues_for(stream_->id)) traits.random_access = false;
  }

  void select_stream(AVStream& stream, const ContainerTags& tags) {
    Track track(demuxer_.format(), stream, tags);
    if (stretch_ && stretch_->add_tags) stretch_->add_tags(track.tags);
    track.starts_whole = !is_live() && demuxer_.is_format("mov,matroska,mxf,avi,imf");
    if (traits.stills) {
      track.frame_rate = context_.still_rate;
      track.time_base = av_inv_q(context_.still_rate);
    }
    tracks_ = stream_tracks(track, demuxer_, stream, context_);
    stream_ = &stream;
    if (const AVProgram* programme = programme_of(stream)) programme_id_ = programme->id;
    if (demuxer_.input() != nullptr) demuxer_.input()->follow_pid(stream.id);
  }

  [[nodiscard]] const AVProgram* programme_of(const AVStream& stream) const {
    return av_find_program_from_stream(&demuxer_.format(), nullptr, stream.index);
  }

  void find_traits(const Location& location) {
    const AVFormatContext& format = demuxer_.format();
    const bool seekable = demuxer_.input() != nullptr && demuxer_.input()->seekable();
    traits.rereadable = seekable && !traits.live && location.kind != Location::Kind::pipe;
    if (traits.stills) {
      count_stills();
      return;
    }
    traits.has_timestamps = (format.iformat->flags & AVFMT_NOTIMESTAMPS) == 0;
    traits.rate_is_declared = traits.has_timestamps && !has_broadcast_clock();
    traits.gapless =
        !tracks_.lacks_frames && demuxer_.is_format(traits.live ? "mov" : "mov,matroska");
    if (demuxer_.is_format("matroska"))
      traits.time_rounding_ns = av_rescale_q(1, stream_->time_base, kNanosecond);
    if (traits.live || stretch_ || !traits.has_timestamps) return;
    // In these formats a frame is known to keep its timestamp after a seek. The others are demuxed
    // from the start, without decoding.
    traits.random_access =
        traits.rereadable &&
        demuxer_.is_format("mov,matroska,mxf,mpegts,mpeg,avi,flv,nut,ivf,yuv4mpegpipe");
    find_span();
    if (traits.rereadable && demuxer_.is_format("mpegts,mpeg")) {
      const ClockSurvey survey = survey_clock(location, stream_->id, context_);
      if (survey.continuous && !demuxer_.input()->has_splice()) return;
      note_splice();
      if (survey.duration_ns) traits.duration_ns = survey.duration_ns;
    }
  }

  // A file can hold several still pictures. Its duration is known in advance only if it has one.
  void count_stills() {
    if (!traits.rereadable || !read_ahead_.empty()) return;
    while (read_ahead_.size() < 2) {
      PacketPtr packet = read_demuxer();
      if (!packet) {
        traits.duration_ns = av_rescale_q(1, av_inv_q(context_.still_rate), kNanosecond);
        return;
      }
      read_ahead_.push_back(std::move(packet));
    }
  }

  void find_span() {
    const AVFormatContext& format = demuxer_.format();
    const int64_t start_ns = ticks_to_ns(format.start_time, kMicrosecond).value_or(0);
    const int64_t length_ns = ticks_to_ns(format.duration, kMicrosecond).value_or(0);
    const int64_t video_start_ns =
        ticks_to_ns(stream_->start_time, stream_->time_base).value_or(start_ns);
    const int64_t video_length_ns = ticks_to_ns(stream_->duration, stream_->time_base).value_or(0);
    // An empty edit at the start of an MP4 file is part of its timeline.
    const bool starts_at_0 = demuxer_.is_format("mov") && start_ns < length_ns;
    if (!has_broadcast_clock()) traits.origin_ns = starts_at_0 ? 0 : std::max<int64_t>(start_ns, 0);
    if (format.duration_estimation_method == AVFMT_DURATION_FROM_BITRATE) return;

    const int64_t origin_ns = traits.origin_ns.value_or(video_start_ns);
    // In these formats the declared duration is the end time, even if the start time is not 0.
    const bool states_end = demuxer_.is_format("matroska,flv,nut") && length_ns > origin_ns;
    const int64_t end_ns = video_length_ns > 0
                               ? av_sat_add64(video_start_ns, video_length_ns)
                               : av_sat_add64(states_end ? 0 : origin_ns, length_ns);
    if (end_ns <= origin_ns) return;
    traits.duration_ns = av_sat_sub64(end_ns, origin_ns);
    if (format.duration_estimation_method == AVFMT_DURATION_FROM_STREAM)
      checked_from_ns_ = origin_ns;
  }

  // After a splice, the source's timestamps serve neither for seeking nor to check its duration.
  void note_splice() {
    traits.random_access = false;
    checked_from_ns_.reset();
  }

  // A JPEG's gain map and previews follow it as JPEGs of their own, and are no frames.
  PacketPtr read_demuxer() {
    PacketPtr packet = demuxer_.read();
    if (!packet || !traits.stills) return packet;
    const AVCodecID codec = stream_->codecpar->codec_id;
    const auto look_in = [&](const AVPacket& picture) {
      gain_map_seen_ = gain_map_seen_ || (still_count_ == 0 && codec != AV_CODEC_ID_DPX &&
                                          mentions_gain_map(packet_text(picture)));
    };
    look_in(*packet);
    for (uint64_t count = jpeg_companion_count(packet_text(*packet)); count > 0; --count) {
      const PacketPtr companion = demuxer_.read();
      if (!companion) break;
      look_in(*companion);
    }
    return packet;
  }

  PacketPtr read_any() {
    if (read_ahead_.empty()) return read_demuxer();
    PacketPtr packet = std::move(read_ahead_.front());
    read_ahead_.pop_front();
    return packet;
  }

  PacketPtr read_video() {
    for (;;) {
      PacketPtr packet = read_any();
      if (!packet) {
        if (!demuxer_.resume_after_splice()) return nullptr;
        trace_reading("the video has moved to another PID or codec");
        stream_ = nullptr;
        note_splice();
        continue;
      }
      AVStream& stream = *demuxer_.streams()[packet->stream_index];
      if (stream_ == nullptr && replaces_video(stream)) {
        select_stream(stream, {});
        track_is_new_ = true;
      }
      const int64_t time = presentation_time(*packet);
      if (time != AV_NOPTS_VALUE) {
        furthest_ns_ = std::max(
            furthest_ns_, ticks_to_ns(av_sat_add64(time, packet->duration), stream.time_base));
      }
      if (&stream == stream_ && packet->size > 0) return packet;
    }
  }

  // After a splice, reading goes on with the video of the same programme or, if that programme has
  // gone, with any video.
  [[nodiscard]] bool replaces_video(const AVStream& stream) const {
    if (stream.codecpar->codec_type != AVMEDIA_TYPE_VIDEO) return false;
    const AVProgram* programme = programme_of(stream);
    const AVFormatContext& format = demuxer_.format();
    return (programme != nullptr && programme->id == programme_id_) ||
           std::ranges::count(std::span(format.programs, format.nb_programs), programme_id_,
                              &AVProgram::id) == 0;
  }

  void check_duration() const {
    constexpr int64_t kSlackNs = kSecondNs;
    if (!checked_from_ns_ || !furthest_ns_ || !traits.duration_ns) return;
    const int64_t declared_ns = *traits.duration_ns;
    const int64_t found_ns = std::max<int64_t>(av_sat_sub64(*furthest_ns_, *checked_from_ns_), 0);
    if (found_ns >= declared_ns - std::min(kSlackNs, declared_ns / 4)) return;
    context_.warn(
        {fmt::format("The source ends at {} but declares {}. {}, or "
                     "its timestamps may be wrong.",
                     clock_text(found_ns), clock_text(declared_ns), kMayBeTruncated)});
  }

  const ReadContext& context_;
  const std::optional<StretchOptions> stretch_;
  Demuxer demuxer_;
  std::deque<PacketPtr> read_ahead_;
  AVStream* stream_ = nullptr;  // null between a splice and the video after it
  StreamTracks tracks_;
  int programme_id_ = -1;
  bool track_is_new_ = false;
  bool last_was_corrupt_ = false;
  int64_t still_count_ = 0;
  bool gain_map_seen_ = false;
  PacketClock clock_;
  std::optional<int64_t> checked_from_ns_;  // the origin, if the duration is worth checking
  std::optional<int64_t> furthest_ns_;      // of any stream, audio too
};

}  // namespace

std::unique_ptr<PacketSource> open_container(const Location& location, const ReadContext& context,
                                             std::unique_ptr<Input> input) {
  auto container = std::make_unique<Container>(location, std::move(input), std::nullopt, context);
  std::vector<Edit> edits = container->edits_left();
  if (edits.empty()) return container;
  return follow_edits(std::move(container), std::move(edits));
}

std::unique_ptr<PacketSource> open_stretch(std::unique_ptr<Input> input, StretchOptions options,
                                           const ReadContext& context) {
  return std::make_unique<Container>(Location{.kind = Location::Kind::pipe}, std::move(input),
                                     std::move(options), context);
}

}  // namespace hdrb
