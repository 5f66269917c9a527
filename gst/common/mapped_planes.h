// Maps a buffer's planes, after checking that the buffer really holds them.
//
// gst_video_frame_map() would not do: it trusts a GstVideoMeta's offsets and strides, and it merges
// a buffer's memories, which copies the picture and replaces them.
#pragma once

#include <array>
#include <vector>

#include "common/video_stream.h"

namespace hdrb {

class MappedPlanes {
 public:
  // Throws std::invalid_argument, naming the cause. GST_MAP_WRITE needs a writable buffer.
  MappedPlanes(GstBuffer* buffer, const VideoStream& stream, GstMapFlags access);
  MappedPlanes(const MappedPlanes&) = delete;
  MappedPlanes& operator=(const MappedPlanes&) = delete;
  ~MappedPlanes() { unmap(); }

  // For libgstvideo's packers and unpackers, which write up to 16 pixels more than `width_px`.
  [[nodiscard]] int packing_width_px() const;

  const GstVideoFormatInfo& format;
  int width_px;  // as stored, which a crop meta makes larger than the caps say
  int height_px;
  std::array<gpointer, GST_VIDEO_MAX_PLANES> data{};
  std::array<gint, GST_VIDEO_MAX_PLANES> strides{};

 private:
  [[nodiscard]] bool splits_a_plane(const gsize* plane_offsets) const;
  void map_plane(guint plane, gsize offset, GstMapFlags access);
  void unmap();

  struct Mapping {
    guint memory_index;
    GstMapInfo info;
  };

  GstBuffer* buffer_;
  GstVideoMeta* mapping_meta_ = nullptr;  // set where the meta has its own way of mapping
  std::vector<Mapping> mappings_;
  std::array<std::vector<uint8_t>, GST_VIDEO_MAX_PLANES> joined_;  // planes that span memories
};

}  // namespace hdrb
