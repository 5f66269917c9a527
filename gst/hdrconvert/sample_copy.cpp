#include "hdrconvert/sample_copy.h"

#include <algorithm>
#include <vector>

namespace hdrb {

bool holds_same_samples(const VideoStream& input, const VideoStream& output) {
  const GstVideoFormatInfo& from = *input.info.finfo;
  const GstVideoFormatInfo& to = *output.info.finfo;
  return GST_VIDEO_FORMAT_INFO_IS_YUV(&from) && from.depth[0] == to.depth[0] &&
         from.w_sub[1] == to.w_sub[1] && from.h_sub[1] == to.h_sub[1] &&
         (to.w_sub[1] == 0 || input.chroma_on_left == output.chroma_on_left) &&
         (to.h_sub[1] == 0 || input.chroma_on_top == output.chroma_on_top);
}

bool has_plain_layout(GstBuffer* buffer, const VideoStream& stream) {
  const GstVideoMeta* meta = gst_buffer_get_video_meta(buffer);
  return meta == nullptr ||
         (std::equal(meta->offset, meta->offset + meta->n_planes, stream.info.offset) &&
          std::equal(meta->stride, meta->stride + meta->n_planes, stream.info.stride));
}

// Unpacking repeats each chroma sample, and packing takes one of the repeats. So it does not matter
// whether the rows are of one field or two.
void copy_samples(const MappedPicture& source, const MappedPlanes& destination) {
  const MappedPlanes& from = source.planes();
  const Region& region = source.picture().region;
  std::vector<uint8_t> pixels(unpacked_row_bytes(source.picture()));
  auto planes = destination.data;
  for (int y = 0; y < region.height; ++y) {
    from.format.unpack_func(&from.format, GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE, pixels.data(),
                            from.data.data(), from.strides.data(), 0, y, from.packing_width_px());
    destination.format.pack_func(&destination.format, GST_VIDEO_PACK_FLAG_NONE, pixels.data(), 0,
                                 planes.data(), destination.strides.data(),
                                 GST_VIDEO_CHROMA_SITE_UNKNOWN, y, region.width);
  }
}

}  // namespace hdrb
