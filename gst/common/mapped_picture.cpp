#include "common/mapped_picture.h"

#include <stdexcept>

#include "pixels/v210.h"

namespace hdrb {
namespace {

// libgstvideo numbers components Y, U, V or R, G, B; Picture has Y, U, V or G, B, R.
int source_component(const GstVideoFormatInfo& format, int component) {
  return GST_VIDEO_FORMAT_INFO_IS_RGB(&format) ? (component + 1) % 3 : component;
}

Region shown_region(GstBuffer* buffer, const VideoStream& stream, const MappedPlanes& planes) {
  const GstVideoCropMeta* crop = gst_buffer_get_video_crop_meta(buffer);
  const int64_t x = crop != nullptr ? crop->x : 0;
  int64_t y = crop != nullptr ? crop->y : 0;
  const int64_t width = crop != nullptr ? crop->width : stream.info.width;
  int64_t height = crop != nullptr ? crop->height : stream.info.height;
  if (stream.has_field_buffers() && height > planes.height_px - y) {
    y /= 2;
    height = (height + 1) / 2;
  }
  if (width == 0 || height == 0)
    throw std::invalid_argument("the buffer's crop meta leaves nothing of the picture");
  if (x + width > planes.width_px || y + height > planes.height_px) {
    throw std::invalid_argument(crop != nullptr
                                    ? "the buffer's crop meta reaches outside its picture"
                                    : "the buffer's video meta is smaller than the caps say");
  }
  if (width > kMaxPictureSidePx || height > kMaxPictureSidePx) {
    throw std::invalid_argument("the buffer's crop meta is larger than 16384 pixels");
  }
  return {static_cast<int>(x), static_cast<int>(y), static_cast<int>(width),
          static_cast<int>(height)};
}

}  // namespace

MappedPicture::MappedPicture(GstBuffer* buffer, const VideoStream& stream, GstMapFlags access)
    : planes_(buffer, stream, access), stream_(stream) {
  const GstVideoFormatInfo& format = planes_.format;
  const GstVideoInfo& info = stream.info;
  picture_.stored_width_px = planes_.width_px;
  picture_.has_chroma = !GST_VIDEO_FORMAT_INFO_IS_GRAY(&format);
  picture_.pixel_aspect =
      info.par_n > 0 && info.par_d > 0 ? static_cast<double>(info.par_n) / info.par_d : 1.0;

  ChromaGrid& grid = picture_.chroma;
  grid.shift_x = static_cast<int>(format.w_sub[1]);
  grid.shift_y = static_cast<int>(format.h_sub[1]);
  grid.site_x_px = stream.chroma_on_left ? 0.0 : ((1 << grid.shift_x) - 1) / 2.0;
  grid.site_y_px = stream.chroma_on_top ? 0.0 : ((1 << grid.shift_y) - 1) / 2.0;
  grid.interleaved_fields = grid.shift_y > 0 && stream.holds_both_fields(buffer);
  if (stream.holds_both_fields(buffer)) {
    const GstVideoFieldOrder order = GST_VIDEO_INFO_FIELD_ORDER(&info);
    const bool is_top_first = order == GST_VIDEO_FIELD_ORDER_UNKNOWN
                                  ? GST_BUFFER_FLAG_IS_SET(buffer, GST_VIDEO_BUFFER_FLAG_TFF)
                                  : order == GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST;
    picture_.field_order = is_top_first ? FieldOrder::top_first : FieldOrder::bottom_first;
  }

  if (stream.has_field_buffers()) {
    // The top field's flag includes the bottom field's, so the macro compares both bits.
    const int bottom = GST_VIDEO_BUFFER_IS_BOTTOM_FIELD(buffer) ? 1 : 0;
    grid.site_y_px = (grid.site_y_px + bottom * ((1 << grid.shift_y) - 1)) / 2.0;
    picture_.pixel_aspect /= 2.0;
    rows_ = bottom == 1 ? FrameRows::bottom_field : FrameRows::top_field;
  }
  picture_.region = shown_region(buffer, stream, planes_);
  if (describe_directly()) return;
  picture_.packing = Packing::unpacker;
  picture_.unpacker = this;
  picture_.components = unpacked_components(format);
}

VideoFrame MappedPicture::frame(const FrameTime& time) const {
  return {{stream_.colour, stream_.colorimetry, stream_.picture_rate_hz, stream_.declared},
          picture_,
          rows_,
          time};
}

bool MappedPicture::describe_directly() {
  const GstVideoFormatInfo& format = planes_.format;
  const auto plane = [&](guint index) { return static_cast<const uint8_t*>(planes_.data[index]); };
  const int sample_bytes = format.depth[0] > 8 ? 2 : 1;
  if (format.format == GST_VIDEO_FORMAT_v210) {
    picture_.packing = Packing::v210;
    picture_.components = v210_components(plane(0), planes_.strides[0], planes_.width_px);
    return true;
  }
  if (sample_bytes == 2 && G_BYTE_ORDER != G_LITTLE_ENDIAN) return false;

  // libgstvideo's own offsets for these packed formats are missing or wrong.
  const auto packed_422 = [&](int luma, int cb, int cr) {
    const int bits = static_cast<int>(format.depth[0]);
    const auto at = [&](int index, int step) {
      return Component{
          plane(0), planes_.strides[0],     index * sample_bytes, step * sample_bytes, sample_bytes,
          bits,     8 * sample_bytes - bits};
    };
    picture_.components = {at(luma, 2), at(cb, 4), at(cr, 4)};
    return true;
  };
  switch (format.format) {
    case GST_VIDEO_FORMAT_YUY2:
    case GST_VIDEO_FORMAT_Y210:
    case GST_VIDEO_FORMAT_Y212_LE: return packed_422(0, 1, 3);
    case GST_VIDEO_FORMAT_YVYU: return packed_422(0, 3, 1);
    case GST_VIDEO_FORMAT_UYVY: return packed_422(1, 0, 2);
    case GST_VIDEO_FORMAT_VYUY: return packed_422(1, 2, 0);
    case GST_VIDEO_FORMAT_v216: return packed_422(1, 0, 2);
    default: break;
  }

  constexpr int kNeedsUnpacking =
      GST_VIDEO_FORMAT_FLAG_COMPLEX | GST_VIDEO_FORMAT_FLAG_TILED | GST_VIDEO_FORMAT_FLAG_PALETTE;
  const bool planar = format.pixel_stride[0] == sample_bytes;
  const bool native = sample_bytes == 1 || GST_VIDEO_FORMAT_INFO_IS_LE(&format);
  if ((format.flags & kNeedsUnpacking) != 0 || !planar || !native) return false;
  for (int c = 0; c < (picture_.has_chroma ? 3 : 1); ++c) {
    const int source = source_component(format, c);
    // In a semi-planar format the offset counts samples, not bytes.
    picture_.components[c] = {plane(format.plane[source]),
                              planes_.strides[format.plane[source]],
                              format.poffset[source] > 0 ? sample_bytes : 0,
                              format.pixel_stride[source],
                              sample_bytes,
                              static_cast<int>(format.depth[source]),
                              static_cast<int>(format.shift[source])};
  }
  return true;
}

std::array<Component, 3> unpacked_components(const GstVideoFormatInfo& format) {
  const int sample_bytes =
      static_cast<int>(gst_video_format_get_info(format.unpack_format)->bits) / 8;
  std::array<Component, 3> components{};
  for (int c = 0; c < (GST_VIDEO_FORMAT_INFO_IS_GRAY(&format) ? 1 : 3); ++c) {
    // An unpacked pixel is alpha and three components, each with its true bits at the top.
    const int source = source_component(format, c);
    const int bits =
        GST_VIDEO_FORMAT_INFO_HAS_PALETTE(&format) ? 8 : static_cast<int>(format.depth[source]);
    components[c] = {nullptr,
                     0,
                     (1 + source) * sample_bytes,
                     4 * sample_bytes << (c == 0 ? 0 : format.w_sub[1]),
                     sample_bytes,
                     bits,
                     8 * sample_bytes - bits};
  }
  return components;
}

void MappedPicture::unpack(int row, uint8_t* pixels) const {
  planes_.format.unpack_func(&planes_.format, GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE, pixels,
                             planes_.data.data(), planes_.strides.data(), 0, row,
                             planes_.packing_width_px());
}

}  // namespace hdrb
