#include "common/mapped_planes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <string_view>

#include "pixels/v210.h"

namespace hdrb {
namespace {

bool has_own_map_function(const GstVideoMeta& meta) {
  static const auto default_map = [] {
    const BufferPtr probe(gst_buffer_new());
    return gst_buffer_add_video_meta(probe.get(), GST_VIDEO_FRAME_FLAG_NONE, GST_VIDEO_FORMAT_GRAY8,
                                     1, 1)
        ->map;
  }();
  return meta.map != default_map;
}

struct PlaneShape {
  int64_t rows;
  int64_t row_bytes;
};

// Samples that straddle bytes come in groups, which libgstvideo reads and writes whole. At some odd
// widths its own default stride is too short for them, so the stride cannot be trusted.
int64_t bit_packed_bytes(const GstVideoFormatInfo& format, int64_t samples) {
  const auto groups = [samples](int group_samples, int group_bytes) {
    return (samples + group_samples - 1) / group_samples * group_bytes;
  };
  if (format.format == GST_VIDEO_FORMAT_v210) return groups(2 * kV210GroupPx, kV210GroupBytes);
  if (format.format == GST_VIDEO_FORMAT_IYU1) return groups(6, 6);
  if (std::string_view(format.name).ends_with("LE32")) return groups(3, 4);
  return groups(4, static_cast<int>(format.depth[0] + 1) / 2);
}

PlaneShape plane_shape(const GstVideoFormatInfo& format, guint plane, int width_px, int height_px) {
  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE(&format) && plane == 1) return {1, int64_t{256} * 4};
  std::array<gint, GST_VIDEO_MAX_COMPONENTS> components{};
  gst_video_format_info_component(&format, plane, components.data());
  PlaneShape shape{GST_VIDEO_FORMAT_INFO_SCALE_HEIGHT(&format, components[0], height_px), 0};
  int64_t row_samples = 0;
  for (const int c : components) {
    if (c < 0) break;
    const int64_t samples = GST_VIDEO_FORMAT_INFO_SCALE_WIDTH(&format, c, width_px);
    row_samples += samples;
    shape.row_bytes = std::max(shape.row_bytes, samples * format.pixel_stride[c]);
  }
  if (shape.row_bytes == 0) shape.row_bytes = bit_packed_bytes(format, row_samples);
  return shape;
}

// The bytes that a plane covers, from its lowest address, and how far its first row is into them.
struct PlaneExtent {
  int64_t size_bytes;
  int64_t first_row_bytes;
};

PlaneExtent plane_extent(const GstVideoFormatInfo& format, guint plane, int width_px, int height_px,
                         int stride) {
  if (GST_VIDEO_FORMAT_INFO_IS_TILED(&format)) {
    GstVideoInfo tight;
    // The chroma of an odd last pixel takes the room of two pixels.
    gst_video_info_set_format(&tight, format.format,
                              plane > 0 ? GST_ROUND_UP_2(width_px) : width_px, height_px);
    const int64_t across = GST_VIDEO_TILE_X_TILES(stride);
    const int64_t down = GST_VIDEO_TILE_Y_TILES(stride);
    if (across < GST_VIDEO_TILE_X_TILES(tight.stride[plane]) ||
        down < GST_VIDEO_TILE_Y_TILES(tight.stride[plane])) {
      throw std::invalid_argument("the buffer has too few tiles for its picture");
    }
    return {across * down * GST_VIDEO_FORMAT_INFO_TILE_SIZE(&format, plane), 0};
  }
  const PlaneShape shape = plane_shape(format, plane, width_px, height_px);
  const int64_t pitch = std::abs(int64_t{stride});
  if (shape.rows > 1 && pitch < shape.row_bytes) {
    throw std::invalid_argument(fmt::format(
        "the stride of plane {} is {} bytes, but a row needs {}", plane, stride, shape.row_bytes));
  }
  const int64_t to_last_row = pitch * (shape.rows - 1);
  return {to_last_row + shape.row_bytes, stride < 0 ? to_last_row : 0};
}

}  // namespace

MappedPlanes::MappedPlanes(GstBuffer* buffer, const VideoStream& stream, GstMapFlags access)
    : format(*stream.info.finfo),
      width_px(stream.info.width),
      height_px(GST_VIDEO_INFO_FIELD_HEIGHT(&stream.info)),
      buffer_(buffer) {
  GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  if (meta != nullptr) {
    if (meta->format != format.format || meta->n_planes < format.n_planes) {
      throw std::invalid_argument(
          fmt::format("the buffer's video meta does not describe {}, as the caps do", format.name));
    }
    if (meta->width > G_MAXUINT16 || meta->height > G_MAXUINT16) {
      throw std::invalid_argument("the buffer's video meta has an impossible size");
    }
    width_px = static_cast<int>(meta->width);
    // For alternate fields, some producers give the frame's height and others the field's.
    const bool frame_height =
        stream.has_field_buffers() && meta->height >= static_cast<guint>(stream.info.height);
    height_px = static_cast<int>(frame_height ? (meta->height + 1) / 2 : meta->height);
    if (width_px == 0 || height_px == 0)
      throw std::invalid_argument("the buffer's video meta has no pixels");
    if (has_own_map_function(*meta)) mapping_meta_ = meta;
  }
  if ((access & GST_MAP_WRITE) != 0 && mapping_meta_ == nullptr &&
      gst_buffer_n_memory(buffer) > 1 &&
      splits_a_plane(meta != nullptr ? meta->offset : stream.info.offset)) {
    gst_buffer_replace_all_memory(buffer, gst_buffer_get_all_memory(buffer));
  }
  mappings_.reserve(GST_VIDEO_MAX_PLANES);
  try {
    for (guint plane = 0; plane < format.n_planes; ++plane) {
      strides[plane] = meta != nullptr ? meta->stride[plane] : stream.info.stride[plane];
      map_plane(plane, meta != nullptr ? meta->offset[plane] : stream.info.offset[plane], access);
    }
  } catch (...) {
    unmap();
    throw;
  }
}

// libgstvideo's packers and unpackers for MT2110 leave out a tile that is partly filled.
int MappedPlanes::packing_width_px() const {
  return std::string_view(format.name).starts_with("MT2110") ? GST_ROUND_UP_16(width_px) : width_px;
}

bool MappedPlanes::splits_a_plane(const gsize* plane_offsets) const {
  gsize boundary = 0;
  for (guint i = 0; i + 1 < gst_buffer_n_memory(buffer_); ++i) {
    boundary += gst_buffer_peek_memory(buffer_, i)->size;
    if (std::count(plane_offsets, plane_offsets + format.n_planes, boundary) == 0) return true;
  }
  return false;
}

void MappedPlanes::map_plane(guint plane, gsize offset, GstMapFlags access) {
  const char* const unmappable =
      "the buffer's memory cannot be mapped: download it to system memory first";
  Mapping mapping{plane, {}};
  if (mapping_meta_ != nullptr) {
    if (!gst_video_meta_map(mapping_meta_, plane, &mapping.info, &data[plane], &strides[plane],
                            access)) {
      throw std::invalid_argument(unmappable);
    }
    mappings_.push_back(mapping);
    return;
  }

  const PlaneExtent extent = plane_extent(format, plane, width_px, height_px, strides[plane]);
  const auto size = static_cast<gsize>(extent.size_bytes);
  const gsize start = offset - extent.first_row_bytes;
  const gsize available = gst_buffer_get_size(buffer_);
  if (start > available || size > available - start) {
    throw std::invalid_argument(
        fmt::format("the buffer is too short: it has {} bytes, and plane {} of its {}x{} {} "
                    "picture ends at byte {}",
                    available, plane, width_px, height_px, format.name, start + size));
  }
  guint memory_count = 0;
  gsize skip = 0;
  gst_buffer_find_memory(buffer_, start, size, &mapping.memory_index, &memory_count, &skip);
  if (memory_count > 1) {
    joined_[plane].resize(size);
    if (gst_buffer_extract(buffer_, start, joined_[plane].data(), size) != size)
      throw std::invalid_argument(unmappable);
    data[plane] = joined_[plane].data() + extent.first_row_bytes;
    return;
  }
  auto mapped = std::ranges::find(mappings_, mapping.memory_index, &Mapping::memory_index);
  if (mapped == mappings_.end()) {
    if (!gst_buffer_map_range(buffer_, mapping.memory_index, 1, &mapping.info, access))
      throw std::invalid_argument(unmappable);
    mapped = mappings_.insert(mappings_.end(), mapping);
  }
  data[plane] = mapped->info.data + skip + extent.first_row_bytes;
}

void MappedPlanes::unmap() {
  for (Mapping& mapping : mappings_) {
    if (mapping_meta_ != nullptr) {
      gst_video_meta_unmap(mapping_meta_, mapping.memory_index, &mapping.info);
    } else {
      gst_buffer_unmap(buffer_, &mapping.info);
    }
  }
}

}  // namespace hdrb
