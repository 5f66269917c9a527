// The packets of the files in an ffconcat list. FFmpeg's own demuxer would give them all the codec
// and the tags of the first.

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <exception>
#include <utility>
#include <vector>

#include "input/bytes/input.h"
#include "input/containers/ffconcat.h"
#include "input/packet_source.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

class JoinedFiles : public PacketSource {
 public:
  JoinedFiles(const Location& location, const ReadContext& context, Input& list)
      : context_(context), folder_(location.path.substr(0, location.path.rfind('/') + 1)) {
    constexpr uint64_t kMaxListBytes = 64 << 20;
    const std::string text = list.random_reader()(0, kMaxListBytes);
    if (text.size() == kMaxListBytes)
      throw ReadError(ReadError::Kind::unsupported, "the list is too large");
    files_ = parse_ffconcat(text);
    traits.rereadable = traits.gapless = true;
    traits.origin_ns = 0;
    traits.time_rounding_ns = 1'000'000;  // Matroska's
    int64_t total_ns = 0;
    for (const JoinedFile& file : files_)
      total_ns = av_sat_add64(total_ns, file.duration_ns.value_or(INT64_MAX));
    if (total_ns < INT64_MAX) traits.duration_ns = total_ns;
  }

  std::optional<Packet> read() override {
    for (; index_ < files_.size(); ++index_) {
      const JoinedFile& file = files_[index_];
      try {
        if (!source_) open(file);
        if (std::optional<Packet> packet = read_from(file)) return packet;
      } catch (const ReadError& error) {
        throw ReadError(ReadError::Kind::malformed, fmt::format("{}: {}", file.path, error.what()));
      }
      // A duration cuts nothing, so a file that outlasts it delays the next.
      const int64_t stated_end_ns = av_sat_add64(start_ns_, file.duration_ns.value_or(0));
      start_ns_ = file.duration_ns && stated_end_ns > latest_ns_ ? stated_end_ns
                                                                 : std::max(start_ns_, end_ns_);
      source_.reset();
      ahead_.clear();
      failure_ = nullptr;
    }
    return std::nullopt;
  }

  bool seek(int64_t /*time_ns*/) override { return false; }

 private:
  void open(const JoinedFile& file) {
    const Location location =
        find_location(file.path.starts_with('/') ? file.path : folder_ + file.path);
    if (location.kind != Location::Kind::file)
      throw ReadError(ReadError::Kind::unsupported, "only a plain file can be joined");
    if (const Input input(location, context_);
        input.is_playlist() || av_match_name("concat", input.format()->name) != 0)
      throw ReadError(ReadError::Kind::unsupported, "a list may not name another list");
    source_ = open_source(location, context_);
    if (!source_->traits.has_timestamps)
      throw ReadError(
          ReadError::Kind::unsupported,
          "an elementary stream has no times to join it by: put it in a container first");
    origin_ns_ = file.in_ns ? file.in_ns : find_first_shown_ns();
    // A seek can land late, so it aims well before.
    constexpr int64_t kSeekMarginNs = 10'000'000'000;
    if (file.in_ns > kSeekMarginNs && source_->traits.random_access)
      source_->seek(file.in_ns.value_or(0) - kSeekMarginNs);
  }

  // The first picture to be shown is among those that are decoded before it is due.
  std::optional<int64_t> find_first_shown_ns() {
    constexpr size_t kMostAhead = 600;
    std::optional<int64_t> first_ns;
    try {
      while (ahead_.size() < kMostAhead) {
        std::optional<Packet> packet = source_->read();
        if (!packet) break;
        const AVRational time_base = packet->track->time_base;
        const AVPacket& data = *ahead_.emplace_back(std::move(*packet)).data;
        const std::optional<int64_t> shown_ns = ticks_to_ns(presentation_time(data), time_base);
        if (shown_ns && (data.flags & AV_PKT_FLAG_DISCARD) == 0)
          first_ns = std::min(*shown_ns, first_ns.value_or(INT64_MAX));
        if (first_ns && ticks_to_ns(data.dts, time_base) >= first_ns) break;
      }
    } catch (const ReadError&) {
      failure_ = std::current_exception();
    }
    return first_ns ? first_ns : source_->traits.origin_ns;
  }

  std::optional<Packet> read_source() {
    if (ahead_.empty()) {
      if (failure_) std::rethrow_exception(failure_);
      return source_->read();
    }
    Packet packet = std::move(ahead_.front());
    ahead_.pop_front();
    return packet;
  }

  std::optional<Packet> read_from(const JoinedFile& file) {
    std::optional<Packet> packet = read_source();
    if (!packet) return packet;
    AVPacket& data = *packet->data;
    av_packet_rescale_ts(&data, packet->track->time_base, kNanosecond);
    if (packet->track != file_track_) {
      file_track_ = packet->track;
      auto track = std::make_shared<Track>(*file_track_);
      track->time_base = kNanosecond;
      track->timecode.edits.clear();
      track_ = std::move(track);
    }
    packet->track = track_;
    if (presentation_time(data) == AV_NOPTS_VALUE) return packet;
    if (source_->traits.stills && file.duration_ns && source_->traits.duration_ns)
      data.duration = *file.duration_ns;

    if (!origin_ns_) origin_ns_ = presentation_time(data);
    const int64_t origin_ns = *origin_ns_;
    const int64_t out_ns = file.out_ns.value_or(INT64_MAX);
    if (data.dts >= out_ns) return std::nullopt;
    const bool is_shown = (data.flags & AV_PKT_FLAG_DISCARD) == 0 &&
                          presentation_time(data) >= file.in_ns && presentation_time(data) < out_ns;
    for (int64_t* time : {&data.pts, &data.dts}) {
      if (*time != AV_NOPTS_VALUE) *time = av_sat_add64(av_sat_sub64(*time, origin_ns), start_ns_);
    }
    if (is_shown) {
      latest_ns_ = std::max(latest_ns_, presentation_time(data));
      end_ns_ = std::max(end_ns_, av_sat_add64(presentation_time(data), data.duration));
    } else {
      data.flags |= AV_PKT_FLAG_DISCARD;
    }
    return packet;
  }

  const ReadContext& context_;
  std::string folder_;
  std::vector<JoinedFile> files_;
  size_t index_ = 0;
  std::unique_ptr<PacketSource> source_;
  std::deque<Packet> ahead_;
  std::exception_ptr failure_;  // of the source, after those packets
  std::shared_ptr<const Track> file_track_;
  std::shared_ptr<const Track> track_;  // the same, in our time base
  std::optional<int64_t> origin_ns_;    // the file's own timestamp at start_ns_
  int64_t start_ns_ = 0;
  int64_t latest_ns_ = INT64_MIN;  // when the last picture so far is shown
  int64_t end_ns_ = 0;
};

}  // namespace

std::unique_ptr<PacketSource> open_joined_files(const Location& location,
                                                const ReadContext& context, Input& list) {
  return std::make_unique<JoinedFiles>(location, context, list);
}

}  // namespace hdrb
