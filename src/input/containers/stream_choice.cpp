#include "input/containers/stream_choice.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "base/text.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

using Streams = std::vector<AVStream*>;

// Cover art can be stored as an ordinary track. It then differs only in having a single frame.
Streams moving_pictures(const Streams& streams, Demuxer& demuxer,
                        std::deque<PacketPtr>& read_ahead) {
  constexpr int kEnoughFrames = 50;
  constexpr size_t kMaxPackets = 5000;
  constexpr int64_t kMaxBytes = 128 << 20;
  std::map<const AVStream*, int> frames;
  const auto moves = [&](const AVStream* stream) {
    return stream->nb_frames > 1 || frames[stream] > 1;
  };
  const auto has_enough = [&](const AVStream* stream) { return frames[stream] >= kEnoughFrames; };
  for (int64_t bytes = 0; bytes < kMaxBytes && read_ahead.size() < kMaxPackets &&
                          !std::ranges::all_of(streams, moves) &&
                          std::ranges::none_of(streams, has_enough);) {
    PacketPtr packet = demuxer.read();
    if (!packet) break;
    bytes += packet->size;
    ++frames[demuxer.streams()[packet->stream_index]];
    read_ahead.push_back(std::move(packet));
  }
  // In a file, a track with no frame so far starts later. In a multiplex it is off the air.
  Streams moving = streams;
  std::erase_if(moving, [&](const AVStream* stream) {
    return !moves(stream) && (frames[stream] == 1 || demuxer.is_format("mpegts"));
  });
  return moving.empty() ? streams : moving;
}

std::string describe_streams(const Streams& videos) {
  std::vector<std::string> entries;
  for (const AVStream* stream : videos) {
    const AVCodecParameters& codec = *stream->codecpar;
    entries.push_back(
        fmt::format("{} is {}{}", entries.size(), avcodec_get_name(codec.codec_id),
                    codec.width > 0 ? fmt::format(" {}x{}", codec.width, codec.height) : ""));
  }
  return joined(entries, ", ");
}

}  // namespace

AVStream& choose_stream(Demuxer& demuxer, int wanted, const ReadContext& context,
                        std::deque<PacketPtr>& read_ahead) {
  Streams videos;
  for (AVStream* stream : demuxer.streams()) {
    if (stream->codecpar->codec_type == AVMEDIA_TYPE_VIDEO) videos.push_back(stream);
  }
  if (videos.empty()) throw ReadError(ReadError::Kind::no_video, "it has no video");
  if (wanted >= std::ssize(videos)) {
    throw ReadError(ReadError::Kind::no_video,
                    fmt::format("it has no video stream {}: {}", wanted, describe_streams(videos)));
  }
  if (wanted >= 0) return *videos[wanted];

  Streams candidates = videos;
  std::erase_if(candidates, [](const AVStream* stream) {
    return (stream->disposition & (AV_DISPOSITION_ATTACHED_PIC | AV_DISPOSITION_TIMED_THUMBNAILS));
  });
  if (candidates.empty())
    throw ReadError(ReadError::Kind::no_video, "it has no video, only cover art");
  if (candidates.size() > 1) candidates = moving_pictures(candidates, demuxer, read_ahead);
  AVStream* chosen = candidates.front();
  if (candidates.size() > 1) {
    context.warn(
        {fmt::format("There are several video streams: {}. Reading {}; set the 'stream' "
                     "property for another.",
                     describe_streams(videos), std::ranges::find(videos, chosen) - videos.begin()),
         {"stream"}});
  }
  return *chosen;
}

}  // namespace hdrb
