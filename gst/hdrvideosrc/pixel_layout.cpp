#include "hdrvideosrc/pixel_layout.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "hdrvideosrc/repack.h"
#include "input/pictures/format_facts.h"

namespace hdrb {
namespace {

#define HDRB_PAIR(ffmpeg, gstreamer) \
  std::pair { AV_PIX_FMT_##ffmpeg, GST_VIDEO_FORMAT_##gstreamer }

// Formats whose memory layout is the same in FFmpeg and GStreamer. Where GStreamer has no such
// format with alpha, the alpha plane is left out.
constexpr std::array kSameLayouts{
    // clang-format off
    HDRB_PAIR(YUV420P, I420), HDRB_PAIR(YUVJ420P, I420), HDRB_PAIR(YUVA420P, A420),
    HDRB_PAIR(YUV422P, Y42B), HDRB_PAIR(YUVJ422P, Y42B), HDRB_PAIR(YUVA422P, Y42B),
    HDRB_PAIR(YUV444P, Y444), HDRB_PAIR(YUVJ444P, Y444), HDRB_PAIR(YUVA444P, Y444),
    HDRB_PAIR(YUV411P, Y41B), HDRB_PAIR(YUVJ411P, Y41B), HDRB_PAIR(YUV410P, YUV9),
    HDRB_PAIR(YUV420P10LE, I420_10LE), HDRB_PAIR(YUV420P10BE, I420_10BE),
    HDRB_PAIR(YUV422P10LE, I422_10LE), HDRB_PAIR(YUV422P10BE, I422_10BE),
    HDRB_PAIR(YUV444P10LE, Y444_10LE), HDRB_PAIR(YUV444P10BE, Y444_10BE),
    HDRB_PAIR(YUV420P12LE, I420_12LE), HDRB_PAIR(YUV420P12BE, I420_12BE),
    HDRB_PAIR(YUV422P12LE, I422_12LE), HDRB_PAIR(YUV422P12BE, I422_12BE),
    HDRB_PAIR(YUV444P12LE, Y444_12LE), HDRB_PAIR(YUV444P12BE, Y444_12BE),
    HDRB_PAIR(YUV444P16LE, Y444_16LE), HDRB_PAIR(YUV444P16BE, Y444_16BE),
    HDRB_PAIR(YUVA420P10LE, A420_10LE), HDRB_PAIR(YUVA422P10LE, A422_10LE),
    HDRB_PAIR(YUVA444P10LE, A444_10LE), HDRB_PAIR(YUVA422P12LE, I422_12LE),
    HDRB_PAIR(YUVA444P12LE, Y444_12LE), HDRB_PAIR(YUVA444P16LE, Y444_16LE),
    HDRB_PAIR(NV12, NV12), HDRB_PAIR(NV21, NV21), HDRB_PAIR(NV16, NV16), HDRB_PAIR(NV24, NV24),
    HDRB_PAIR(P010LE, P010_10LE), HDRB_PAIR(P016LE, P016_LE), HDRB_PAIR(AYUV64LE, AYUV64),
    HDRB_PAIR(YUYV422, YUY2), HDRB_PAIR(UYVY422, UYVY), HDRB_PAIR(YVYU422, YVYU),
    HDRB_PAIR(GBRP, GBR), HDRB_PAIR(GBRP10LE, GBR_10LE), HDRB_PAIR(GBRP12LE, GBR_12LE),
    HDRB_PAIR(GBRAP, GBRA), HDRB_PAIR(GBRAP10LE, GBRA_10LE), HDRB_PAIR(GBRAP12LE, GBRA_12LE),
    HDRB_PAIR(RGB24, RGB), HDRB_PAIR(BGR24, BGR),
    HDRB_PAIR(RGBA, RGBA), HDRB_PAIR(BGRA, BGRA), HDRB_PAIR(ARGB, ARGB), HDRB_PAIR(ABGR, ABGR),
    HDRB_PAIR(RGB0, RGBx), HDRB_PAIR(BGR0, BGRx), HDRB_PAIR(0RGB, xRGB), HDRB_PAIR(0BGR, xBGR),
    HDRB_PAIR(RGBA64LE, RGBA64_LE), HDRB_PAIR(RGBA64BE, RGBA64_BE),
    HDRB_PAIR(BGRA64LE, BGRA64_LE), HDRB_PAIR(BGRA64BE, BGRA64_BE),
    HDRB_PAIR(RGB565LE, RGB16), HDRB_PAIR(BGR565LE, BGR16),
    HDRB_PAIR(RGB555LE, RGB15), HDRB_PAIR(BGR555LE, BGR15), HDRB_PAIR(PAL8, RGB8P),
    HDRB_PAIR(GRAY8, GRAY8), HDRB_PAIR(GRAY16LE, GRAY16_LE), HDRB_PAIR(GRAY16BE, GRAY16_BE),
    // clang-format on
};
#undef HDRB_PAIR

bool is_palette_plane(const GstVideoFormatInfo& format, guint plane) {
  return GST_VIDEO_FORMAT_INFO_HAS_PALETTE(&format) && plane == 1;
}

int plane_rows(const AVFrame& frame, const GstVideoFormatInfo& format, guint plane) {
  if (is_palette_plane(format, plane)) return 1;
  return GST_VIDEO_SUB_SCALE(plane == 1 || plane == 2 ? format.h_sub[1] : 0, frame.height);
}

int plane_row_bytes(const AVFrame& frame, const GstVideoFormatInfo& format, guint plane) {
  if (is_palette_plane(format, plane)) return AVPALETTE_SIZE;
  return av_image_get_linesize(static_cast<AVPixelFormat>(frame.format), frame.width,
                               static_cast<int>(plane));
}

// Null if the frame cannot be shared.
BufferPtr share_frame(AVFrame& frame, const GstVideoInfo& info, bool takes_video_meta) {
  const GstVideoFormatInfo& format = *info.finfo;
  std::array<gsize, GST_VIDEO_MAX_PLANES> offsets{};
  std::array<gint, GST_VIDEO_MAX_PLANES> strides{};
  BufferPtr buffer(gst_buffer_new());
  bool is_default_layout = true;
  for (guint plane = 0; plane < format.n_planes; ++plane) {
    const AVBufferRef* owner = av_frame_get_plane_buffer(&frame, static_cast<int>(plane));
    const int rows = plane_rows(frame, format, plane);
    const bool is_palette = is_palette_plane(format, plane);
    strides[plane] = is_palette ? info.stride[plane] : frame.linesize[plane];
    const gsize size = is_palette ? AVPALETTE_SIZE : static_cast<gsize>(strides[plane]) * rows;
    if (owner == nullptr || strides[plane] <= 0 ||
        size > static_cast<gsize>(owner->data + owner->size - frame.data[plane]))
      return nullptr;
    offsets[plane] = gst_buffer_get_size(buffer.get());
    is_default_layout = is_default_layout && offsets[plane] == info.offset[plane] &&
                        strides[plane] == info.stride[plane];
    gst_buffer_append_memory(
        buffer.get(),
        gst_memory_new_wrapped(GST_MEMORY_FLAG_READONLY, frame.data[plane], size, 0, size,
                               allocated(av_buffer_ref(owner)), [](gpointer held) {
                                 AvReleaser<av_buffer_unref>()(static_cast<AVBufferRef*>(held));
                               }));
  }
  if (!takes_video_meta && (!is_default_layout || gst_buffer_get_size(buffer.get()) != info.size))
    return nullptr;
  // The meta is needed even for the default layout: without it, mapping would copy the planes.
  gst_buffer_add_video_meta_full(buffer.get(), GST_VIDEO_FRAME_FLAG_NONE, format.format, info.width,
                                 info.height, format.n_planes, offsets.data(), strides.data());
  return buffer;
}

void copy_planes(const AVFrame& frame, const GstVideoInfo& info, uint8_t* out) {
  for (guint plane = 0; plane < info.finfo->n_planes; ++plane) {
    const int row_bytes = plane_row_bytes(frame, *info.finfo, plane);
    for (int row = 0; row < plane_rows(frame, *info.finfo, plane); ++row) {
      std::memcpy(out + info.offset[plane] + static_cast<ptrdiff_t>(row) * info.stride[plane],
                  frame.data[plane] + static_cast<ptrdiff_t>(row) * frame.linesize[plane],
                  row_bytes);
    }
  }
}

void set_field_flags(GstBuffer* buffer, const SourcePicture& picture, GstVideoInterlaceMode mode) {
  if (mode == GST_VIDEO_INTERLACE_MODE_ALTERNATE) {
    GST_BUFFER_FLAG_SET(buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);
    GST_BUFFER_FLAG_SET(buffer, is_top_field_first(*picture.frame)
                                    ? GST_VIDEO_BUFFER_FLAG_TOP_FIELD
                                    : GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD);
  } else if (picture.format.scanning == Scanning::interleaved) {
    GST_BUFFER_FLAG_SET(buffer, GST_VIDEO_BUFFER_FLAG_INTERLACED);
    if (picture.format.top_field_first) GST_BUFFER_FLAG_SET(buffer, GST_VIDEO_BUFFER_FLAG_TFF);
    if (picture.frame->repeat_pict == 1) GST_BUFFER_FLAG_SET(buffer, GST_VIDEO_BUFFER_FLAG_RFF);
  }
}

void add_timecode(GstBuffer* buffer, const FrameTimecode& frame_timecode) {
  const auto& [timecode, rate] = frame_timecode;
  GstVideoTimeCode value{};
  gst_video_time_code_init(
      &value, rate.num, rate.den, nullptr,
      timecode.drop_frame ? GST_VIDEO_TIME_CODE_FLAGS_DROP_FRAME : GST_VIDEO_TIME_CODE_FLAGS_NONE,
      timecode.hours, timecode.minutes, timecode.seconds, timecode.frames, 0);
  if (gst_video_time_code_is_valid(&value)) gst_buffer_add_video_time_code_meta(buffer, &value);
}

BufferPtr samples_in_buffer(const SourcePicture& picture, const PixelLayout& layout,
                            const GstVideoInfo& info, bool takes_video_meta) {
  if (!layout.needs_repacking) {
    if (BufferPtr shared = share_frame(*picture.frame, info, takes_video_meta)) return shared;
  }
  // The padding is zeroed, because a sink may write it out.
  auto* bytes = static_cast<uint8_t*>(allocated(g_try_malloc0(info.size)));
  BufferPtr buffer(gst_buffer_new_wrapped(bytes, info.size));
  if (layout.needs_repacking) {
    repack(*picture.frame, layout.bits, picture.format.chroma_location, info, bytes);
  } else {
    copy_planes(*picture.frame, info, bytes);
  }
  return buffer;
}

}  // namespace

PixelLayout pixel_layout(const PictureFormat& picture) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(picture.pixel_format);
  const int depth = format.comp[0].depth;
  const int bits = sample_bits(picture);
  for (const auto& [ffmpeg, gstreamer] : kSameLayouts) {
    if (ffmpeg == picture.pixel_format && bits == depth) return {gstreamer, bits, false};
  }
  return {repacked_format(format, bits), std::max(bits, 8), true};
}

BufferPtr to_buffer(const SourcePicture& picture, const PixelLayout& layout,
                    const GstVideoInfo& info, bool takes_video_meta) {
  BufferPtr buffer = samples_in_buffer(picture, layout, info, takes_video_meta);
  set_field_flags(buffer.get(), picture, info.interlace_mode);
  if (picture.damaged) GST_BUFFER_FLAG_SET(buffer.get(), GST_BUFFER_FLAG_CORRUPTED);
  if (picture.timecode) add_timecode(buffer.get(), *picture.timecode);
  return buffer;
}

}  // namespace hdrb
