// RFC 9559, 5.1.4, in the syntax of RFC 8794.

#include <algorithm>
#include <bit>
#include <map>

#include "input/bytes/byte_order.h"
#include "input/containers/container_header.h"

namespace hdrb {
namespace {

struct ElementHeader {
  uint64_t id = 0;  // 0 if there is no valid header
  uint64_t content_bytes = 0;
};

ElementHeader take_element_header(ByteFields& fields) {
  const auto width = [&]() -> size_t {
    return fields.rest.empty() ? 9 : std::countl_zero(as_bytes(fields.rest)[0]) + 1;
  };
  if (width() > 4) return {};
  const uint64_t id = fields.number(width());
  const size_t size_bytes = width();
  if (size_bytes > 8) return {};
  return {id, fields.number(size_bytes) & ((uint64_t{1} << (7 * size_bytes)) - 1)};
}

// Elements with the same id keep their order.
std::multimap<uint64_t, std::string_view> elements_in(std::string_view bytes) {
  std::multimap<uint64_t, std::string_view> elements;
  for (ByteFields fields{bytes};;) {
    const ElementHeader header = take_element_header(fields);
    if (header.id == 0) return elements;
    elements.emplace(header.id, fields.take(header.content_bytes));
  }
}

std::string_view element_in(std::string_view bytes, uint64_t id) {
  const auto elements = elements_in(bytes);
  const auto found = elements.find(id);
  return found != elements.end() ? found->second : std::string_view();
}

// An editor that enlarges the Tracks moves them behind the clusters, and says where in the
// SeekHead.
std::string read_tracks_element(const ReadAt& read) {
  constexpr uint64_t kSegment = 0x18538067;
  constexpr uint64_t kSeekHead = 0x114D9B74;
  constexpr uint64_t kTracks = 0x1654AE6B;
  constexpr uint64_t kCluster = 0x1F43B675;
  constexpr uint64_t kSeekId = 0x53AB;
  constexpr uint64_t kSeekPosition = 0x53AC;
  constexpr uint64_t kMaxContentBytes = 16 << 20;
  constexpr int kMaxElements = 64;
  uint64_t offset = 0;
  uint64_t segment_offset = 0;
  uint64_t listed_offset = 0;
  for (int count = 0; count < kMaxElements; ++count) {
    const std::string head = read(offset, 12);
    ByteFields fields{head};
    const auto [id, content_bytes] = take_element_header(fields);
    offset += head.size() - fields.rest.size();
    if (id == 0 || (id == kCluster && listed_offset < offset)) break;
    if (id == kTracks) return read(offset, std::min(content_bytes, kMaxContentBytes));
    if (id == kSeekHead) {
      const std::string seeks = read(offset, std::min(content_bytes, kMaxContentBytes));
      for (const auto& [unused, seek] : elements_in(seeks)) {
        if (big_endian(element_in(seek, kSeekId)) == kTracks)
          listed_offset = segment_offset + big_endian(element_in(seek, kSeekPosition));
      }
    }
    if (id == kSegment) segment_offset = offset;
    offset = id == kSegment ? offset : id == kCluster ? listed_offset : offset + content_bytes;
  }
  return "";
}

}  // namespace

ContainerHeader read_matroska_header(const ReadAt& read) {
  constexpr uint64_t kTrackEntry = 0xAE;
  constexpr uint64_t kTrackType = 0x83;
  constexpr uint64_t kVideo = 0xE0;
  const std::string tracks = read_tracks_element(read);
  ContainerHeader header;
  for (const auto& [id, entry] : elements_in(tracks)) {
    if (id != kTrackEntry || big_endian(element_in(entry, kTrackType)) != 1) continue;
    const auto pixels = [video = element_in(entry, kVideo)](uint64_t field) {
      return static_cast<double>(big_endian(element_in(video, field)));
    };
    const double width = pixels(0xB0);
    const double height = pixels(0xBA);
    const double bottom = pixels(0x54AA);
    const double top = pixels(0x54BB);
    const double left = pixels(0x54CC);
    const double right = pixels(0x54DD);
    VideoTrackHeader& track = header.videos[header.videos.size()];
    track.descriptions.emplace_back().crop =
        container_crop(width, height, left, top, width - left - right, height - top - bottom);
  }
  return header;
}

}  // namespace hdrb
