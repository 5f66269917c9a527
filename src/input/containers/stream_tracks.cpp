#include "input/containers/stream_tracks.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "base/loss_words.h"
#include "input/containers/camera_log.h"
#include "input/containers/container_header.h"

namespace hdrb {
namespace {

uint64_t key_in_header(const Demuxer& demuxer, const AVStream& stream) {
  if (demuxer.is_format("mov")) return stream.id;
  return std::ranges::count(demuxer.streams().first(stream.index), AVMEDIA_TYPE_VIDEO,
                            [](const AVStream* other) { return other->codecpar->codec_type; });
}

}  // namespace

const std::shared_ptr<const Track>& StreamTracks::track_of(const AVPacket& packet) const {
  const auto after = index_from.upper_bound(packet.pos);
  return tracks[after == index_from.begin() ? 0 : std::prev(after)->second];
}

StreamTracks stream_tracks(Track track, Demuxer& demuxer, const AVStream& stream,
                           const ReadContext& context) {
  ContainerHeader header = demuxer.header();
  if (!header.log_curve.empty()) track.log_curve = log_curve_name(header.log_curve);
  if (header.timecode_base > 0) track.timecode.base = header.timecode_base;
  track.timecode.edits = std::move(header.timecode_edits);
  VideoTrackHeader& video = header.videos[key_in_header(demuxer, stream)];
  if (video.descriptions.empty()) video.descriptions.emplace_back();

  StreamTracks found{.tracks = {},
                     .index_from = std::move(video.description_from),
                     .edits = std::move(video.edits)};
  for (const PictureDescription& description : video.descriptions) {
    auto own = std::make_shared<Track>(track);
    own->add(description);
    // FFmpeg mixes the tags of all the descriptions.
    if (video.descriptions.size() > 1) own->take_own_tags(description);
    found.tracks.push_back(std::move(own));
    if (codec_of_tag(description.codec_tag) == codec_of_tag(video.descriptions[0].codec_tag))
      continue;
    found.lacks_frames = true;
    context.warn(
        {fmt::format("The video {} ({}) within its track. FFmpeg "
                     "may leave those frames out: give each piece as a file of its own.",
                     kChangesCodec, avcodec_get_name(codec_of_tag(description.codec_tag)))});
  }
  return found;
}

}  // namespace hdrb
