// The C library's meter, and pictures for it that FFmpeg lays out.
#pragma once

extern "C" {
#include <libavutil/common.h>
#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>
}

#include <gtest/gtest.h>

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "capi/hdrbrightness.h"

namespace hdrb {

// Each plane has exactly its own bytes, so that a sanitizer sees any read beyond them.
class LaidOutPicture {
 public:
  // The code of Y, U, V or R, G, B at a column and row of that component.
  using Codes = std::function<int(int component, int x, int y)>;

  LaidOutPicture(const char* format, int width_px, int height_px, const Codes& codes,
                 bool is_bottom_up = false)
      : picture{format, width_px, height_px, {}, {}, -1, 40'000'000} {
    const AVPixelFormat id = av_get_pix_fmt(format);
    const AVPixFmtDescriptor& layout = *av_pix_fmt_desc_get(id);
    std::array<int, 4> strides{};
    std::array<uint8_t*, 4> tops{};
    av_image_fill_linesizes(strides.data(), id, width_px);
    for (int plane = 0; plane < av_pix_fmt_count_planes(id); ++plane) {
      const int rows =
          AV_CEIL_RSHIFT(height_px, plane == 1 || plane == 2 ? layout.log2_chroma_h : 0);
      planes_[plane].resize(static_cast<size_t>(strides[plane]) * rows);
      tops[plane] = planes_[plane].data() + (is_bottom_up ? (rows - 1) * strides[plane] : 0);
      if (is_bottom_up) strides[plane] = -strides[plane];
      picture.planes[plane] = tops[plane];
      picture.strides[plane] = strides[plane];
    }
    for (int c = 0; c < layout.nb_components; ++c) {
      const bool is_chroma = c == 1 || c == 2;
      std::vector<uint16_t> row(AV_CEIL_RSHIFT(width_px, is_chroma ? layout.log2_chroma_w : 0));
      const int columns = static_cast<int>(row.size());
      for (int y = 0; y < AV_CEIL_RSHIFT(height_px, is_chroma ? layout.log2_chroma_h : 0); ++y) {
        for (int x = 0; x < columns; ++x) row[x] = c < 3 ? codes(c, x, y) : 77;
        av_write_image_line(row.data(), tops.data(), strides.data(), &layout, 0, y, c, columns);
      }
    }
  }

  HdrbPicture picture;

 private:
  std::array<std::vector<uint8_t>, 4> planes_;
};

inline LaidOutPicture grey_picture(int code) {
  return {"yuv420p10le", 32, 16, [=](int c, int, int) { return c == 0 ? code : 512; }};
}

// Tagged as narrow-range PQ in BT.2020.
class CMeter {
 public:
  CMeter() {
    tags.transfer = 16;
    tags.primaries = tags.matrix = 9;
    tags.range = 1;
    EXPECT_EQ(hdrb_meter_set_tags(get(), &tags), 0);
  }

  [[nodiscard]] HdrbMeter* get() const { return meter_.get(); }
  [[nodiscard]] std::string error() const { return hdrb_meter_error(get()); }
  void set(const char* property, const char* value) const {
    EXPECT_EQ(hdrb_meter_set(get(), property, value), 0) << error();
  }
  void feed(const LaidOutPicture& laid_out) const {
    EXPECT_EQ(hdrb_meter_feed(get(), &laid_out.picture), 0) << error();
  }
  [[nodiscard]] double field(const char* name) const {
    double value = -99.0;
    EXPECT_EQ(hdrb_meter_get(get(), name, &value), 0) << error();
    return value;
  }
  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> all;
    while (const char* warning = hdrb_meter_next_warning(get())) all.emplace_back(warning);
    return all;
  }

  HdrbTags tags{};

 private:
  std::unique_ptr<HdrbMeter, void (*)(HdrbMeter*)> meter_{hdrb_meter_new(), hdrb_meter_free};
};

}  // namespace hdrb
