// Boxes, elements and keys; truncation; and what stills hold of ICC and multi-picture data.

#include <algorithm>

#include "fuzz/targets.h"
#include "input/containers/container_header.h"
#include "input/containers/heif_items.h"
#include "input/containers/truncation.h"
#include "input/pictures/gain_map.h"
#include "input/pictures/icc_profile.h"
#include "input/read_error.h"

namespace hdrb::fuzz {

bool fuzz_containers(std::string_view bytes) {
  TruncationCheck check;
  check.feed(0, bytes.substr(0, bytes.size() / 3));
  check.feed(0, bytes);
  check.finish(bytes.size());
  std::string head(bytes.substr(0, kHeadBytes));
  head.resize(kHeadBytes);
  bool found = has_mp4_index_first(bytes) || unit_reader_for(head);
  found = jpeg_companion_count(bytes) > 0 || with_icc_codes({}, bytes).transfer || found;

  const ReadAt read = [bytes](uint64_t offset, uint64_t count) {
    return std::string(bytes.substr(std::min<uint64_t>(offset, bytes.size()), count));
  };
  for (const auto read_header : {read_mp4_header, read_matroska_header, read_mxf_header}) {
    const ContainerHeader header = read_header(read);
    found = found || !header.videos.empty() || header.timecode_base > 0;
    for (const auto& [key, video] : header.videos) {
      for (const auto& [offset, index] : video.description_from)
        require(index < video.descriptions.size(), "a chunk's description exists");
      for (const PictureDescription& description : video.descriptions) {
        const ContainerCrop crop = description.crop.value_or(ContainerCrop{});
        require(crop.shown.x >= 0 && crop.shown.right() <= crop.coded_width_px &&
                    crop.shown.y >= 0 && crop.shown.bottom() <= crop.coded_height_px,
                "a crop lies within the picture");
      }
    }
  }
  try {
    return (is_heif_still(bytes) && !read_heif_picture(read).tiles.empty()) || found;
  } catch (const ReadError&) {
    return found;
  }
}

}  // namespace hdrb::fuzz
