#include "support/video_buffers.h"

#include <stdexcept>

namespace hdrb::test {
namespace {

// One row at a time in libgstvideo's unpacked form: alpha, then YUV or RGB, in 8 or 16 bits.
class UnpackedRows {
 public:
  UnpackedRows(GstBuffer* buffer, const GstVideoInfo& info, GstMapFlags access)
      : format_(*info.finfo),
        bits_(static_cast<int>(gst_video_format_get_info(format_.unpack_format)->bits)),
        words_(size_t{4} * (info.width + 256), 0xFFFF) {
    if (!gst_video_frame_map(&frame_, &info, buffer, access))
      throw std::runtime_error("cannot map a frame");
  }
  UnpackedRows(const UnpackedRows&) = delete;
  UnpackedRows& operator=(const UnpackedRows&) = delete;
  ~UnpackedRows() { gst_video_frame_unmap(&frame_); }

  void unpack(int y) {
    format_.unpack_func(&format_, GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE, words_.data(), frame_.data,
                        frame_.info.stride, 0, y, width_px());
  }
  void pack(int y) {
    format_.pack_func(&format_, GST_VIDEO_PACK_FLAG_NONE, words_.data(), 0, frame_.data,
                      frame_.info.stride, GST_VIDEO_CHROMA_SITE_UNKNOWN, y, width_px());
  }
  [[nodiscard]] int get(int c, int x, int depth) {
    return (bits_ == 8 ? bytes()[index(c, x)] : words_[index(c, x)]) >> (bits_ - depth);
  }
  void set(int c, int x, int depth, int code) {
    if (bits_ == 8) {
      bytes()[index(c, x)] = code << (bits_ - depth);
    } else {
      words_[index(c, x)] = code << (bits_ - depth);
    }
  }

 private:
  // libgstvideo leaves out a part tile of MT2110, and swaps Cb and Cr at the end of an odd row of
  // NV61 or VYUY.
  [[nodiscard]] int width_px() const {
    if (g_str_has_prefix(format_.name, "MT2110")) return GST_ROUND_UP_16(frame_.info.width);
    const bool swaps =
        format_.format == GST_VIDEO_FORMAT_NV61 || format_.format == GST_VIDEO_FORMAT_VYUY;
    return swaps ? GST_ROUND_UP_2(frame_.info.width) : frame_.info.width;
  }
  [[nodiscard]] int index(int c, int x) const {
    return 4 * x + 1 + (GST_VIDEO_FORMAT_INFO_IS_RGB(&format_) ? (c + 1) % 3 : c);
  }
  uint8_t* bytes() { return reinterpret_cast<uint8_t*>(words_.data()); }

  const GstVideoFormatInfo& format_;
  int bits_;
  std::vector<uint16_t> words_;
  GstVideoFrame frame_{};
};

}  // namespace

std::string video_caps(const std::string& format, int width_px, int height_px,
                       const std::string& colorimetry, const std::string& more) {
  const bool fields = more.find("interlace-mode=alternate") != std::string::npos;
  return std::string(fields ? "video/x-raw(format:Interlaced)" : "video/x-raw") +
         ",format=" + format + ",width=" + std::to_string(width_px) +
         ",height=" + std::to_string(height_px) +
         (colorimetry.empty() ? "" : ",colorimetry=(string)" + colorimetry) + more;
}

GstVideoInfo video_info(const std::string& caps) {
  const CapsPtr parsed(gst_caps_from_string(caps.c_str()));
  GstVideoInfo info;
  if (!parsed || !gst_video_info_from_caps(&info, parsed.get()))
    throw std::runtime_error("bad caps: " + caps);
  return info;
}

std::vector<GstVideoFormat> packable_formats() {
  guint count = 0;
  const GstVideoFormat* all = gst_video_formats_raw(&count);
  std::vector<GstVideoFormat> formats(all, all + count);
  std::erase_if(formats, [](GstVideoFormat format) {
    const GstVideoFormatInfo* info = gst_video_format_get_info(format);
    return info->pack_func == nullptr || info->unpack_func == nullptr;
  });
  return formats;
}

CodedPicture picture_for(const std::string& caps) {
  const GstVideoInfo info = video_info(caps);
  const GstVideoFormatInfo& format = *info.finfo;
  const auto shift_y = static_cast<int>(format.h_sub[1]);
  CodedPicture picture(
      info.width, GST_VIDEO_INFO_FIELD_HEIGHT(&info),
      {static_cast<int>(format.w_sub[1]), shift_y, 0.0, ((1 << shift_y) - 1) / 2.0});
  for (guint c = 0; c < 3; ++c) {
    const guint source = GST_VIDEO_FORMAT_INFO_IS_RGB(&format) ? (c + 1) % 3 : c;
    picture.bits[c] = static_cast<int>(format.depth[format.n_components < 3 ? 0 : source]);
  }
  return picture;
}

BufferPtr to_buffer(const CodedPicture& picture, const std::string& caps) {
  const GstVideoInfo info = video_info(caps);
  BufferPtr buffer(gst_buffer_new_allocate(nullptr, info.size, nullptr));
  gst_buffer_memset(buffer.get(), 0, 0, info.size);
  gsize palette_bytes = 0;
  if (const void* palette = gst_video_format_get_palette(info.finfo->format, &palette_bytes))
    gst_buffer_fill(buffer.get(), info.offset[1], palette, palette_bytes);
  UnpackedRows rows(buffer.get(), info, GST_MAP_WRITE);
  for (int y = 0; y < picture.height_px; ++y) {
    for (int x = 0; x < picture.width_px; ++x) {
      rows.set(0, x, picture.bits[0], picture.at(0, x, y));
      for (int c = 1; c < 3; ++c) {
        rows.set(c, x, picture.bits[c],
                 picture.at(c, x >> picture.grid.shift_x, y >> picture.grid.shift_y));
      }
    }
    rows.pack(y);
  }
  return buffer;
}

BufferPtr flat_buffer(const Codes& codes, const std::string& caps) {
  return to_buffer(picture_for(caps).fill(codes), caps);
}

CodedPicture from_buffer(GstBuffer* buffer, const std::string& caps) {
  CodedPicture picture = picture_for(caps);
  UnpackedRows rows(buffer, video_info(caps), GST_MAP_READ);
  for (int y = 0; y < picture.height_px; ++y) {
    rows.unpack(y);
    for (int x = 0; x < picture.width_px; ++x) {
      picture.at(0, x, y) = rows.get(0, x, picture.bits[0]);
      for (int c = 1; c < 3; ++c) {
        picture.at(c, x >> picture.grid.shift_x, y >> picture.grid.shift_y) =
            rows.get(c, x, picture.bits[c]);
      }
    }
  }
  return picture;
}

std::vector<uint8_t> bytes_of(GstBuffer* buffer) {
  std::vector<uint8_t> bytes(gst_buffer_get_size(buffer));
  gst_buffer_extract(buffer, 0, bytes.data(), bytes.size());
  return bytes;
}

}  // namespace hdrb::test
