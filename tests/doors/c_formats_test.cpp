// Every pixel format that the C library takes, as FFmpeg's own tables lay it out.

#include <algorithm>
#include <cmath>
#include <regex>

#include "doors/c_meter.h"

namespace hdrb {
namespace {

// SMPTE ST 2084.
double st2084_nits(double signal) {
  const double power = std::pow(std::clamp(signal, 0.0, 1.0), 32.0 / 2523.0);
  return 10000.0 * std::pow(std::max(power - 3424.0 / 4096.0, 0.0) /
                                (2413.0 / 128.0 - 2392.0 / 128.0 * power),
                            16384.0 / 2610.0);
}

// BT.2100, for the narrow-range codes of one pixel.
double bt2100_luminance_nits(const AVPixFmtDescriptor& layout, std::array<int, 3> codes) {
  const double scale = std::ldexp(1.0, layout.comp[0].depth - 8);
  std::array<double, 3> rgb{};
  for (int c = 0; c < 3; ++c) rgb[c] = (codes[layout.nb_components < 3 ? 0 : c] / scale - 16) / 219;
  if ((layout.flags & AV_PIX_FMT_FLAG_RGB) == 0 && layout.nb_components >= 3) {
    const double luma = rgb[0];
    rgb[0] = luma + 1.4746 * (codes[2] / scale - 128) / 224;
    rgb[2] = luma + 1.8814 * (codes[1] / scale - 128) / 224;
    rgb[1] = (luma - 0.2627 * rgb[0] - 0.0593 * rgb[2]) / 0.6780;
  }
  return 0.2627 * st2084_nits(rgb[0]) + 0.6780 * st2084_nits(rgb[1]) + 0.0593 * st2084_nits(rgb[2]);
}

// Those that the header lists, and that this FFmpeg knows.
std::vector<const AVPixFmtDescriptor*> promised_formats() {
  const std::regex promised(
      "((yuv[aj]?4..p|gbra?p|gray)(9|10|12|14|16)?|nv(12|21|16|24|42|20)|p[024]1[026]|"
      "(yuyv|uyvy|yvyu)422|y21[026]|ayuv64|vuy[ax]|xv3[06]|(rgb|bgr)(24|a|0|48|a64)|"
      "[a0](rgb|bgr)|x2(rgb|bgr)10)(le|be)?");
  std::vector<const AVPixFmtDescriptor*> formats;
  for (const AVPixFmtDescriptor* layout = nullptr; (layout = av_pix_fmt_desc_next(layout));) {
    if (std::regex_match(layout->name, promised)) formats.push_back(layout);
  }
  return formats;
}

TEST(CFormats, EachGivesTheLevelOfBt2100) {
  const std::vector<const AVPixFmtDescriptor*> formats = promised_formats();
  ASSERT_GT(formats.size(), 130U);
  for (const AVPixFmtDescriptor* layout : formats) {
    // FFmpeg 5 describes these two as if they were little-endian.
    if (std::regex_match(layout->name, std::regex("x2...10be"))) continue;
    const int spare_bits = layout->comp[0].depth - 8;
    // The chroma is flat, so that its interpolation does not matter. The rest varies.
    const auto code = [&](int c, int x, int y) {
      const bool is_chroma = c > 0 && (layout->flags & AV_PIX_FMT_FLAG_RGB) == 0;
      const int texture = is_chroma ? 0 : (7 * x + 13 * y + 5 * c) * 101 % (40 << spare_bits);
      return (std::array{110, 100, 150}[c] << spare_bits) + texture;
    };
    for (const auto& [width_px, height_px] : {std::pair{1, 1}, {67, 5}, {128, 6}}) {
      double sum_nits = 0.0;
      for (int i = 0; i < width_px * height_px; ++i) {
        const int x = i % width_px;
        const int y = i / width_px;
        sum_nits += bt2100_luminance_nits(*layout, {code(0, x, y), code(1, x, y), code(2, x, y)});
      }
      const CMeter meter;
      meter.set("range", "narrow");
      for (const bool is_bottom_up : {false, true}) {
        meter.feed({layout->name, width_px, height_px, code, is_bottom_up});
        EXPECT_NEAR(meter.field("il"), std::log2(sum_nits / (width_px * height_px)), 0.001)
            << layout->name << ' ' << width_px << 'x' << height_px;
      }
    }
  }
}

TEST(CFormats, ChromaIsFoundWhereItVaries) {
  const auto code = [](int c, int x, int y) { return 300 + (31 * x + 57 * y + 100 * c) % 400; };
  for (const auto& [planar, other] : {std::pair{"yuv420p10le", "p010le"},
                                      {"yuv420p10le", "p010be"},
                                      {"yuv420p10le", "yuv420p10be"},
                                      {"yuv422p10le", "y210le"},
                                      {"yuv422p10le", "nv20le"},
                                      {"yuv440p10le", "yuv440p10be"},
                                      {"yuv444p10le", "p410le"}}) {
    const CMeter meter;
    meter.feed({planar, 70, 11, code});
    const double il = meter.field("il");
    meter.feed({other, 70, 11, code, true});
    EXPECT_NEAR(meter.field("il"), il, 1e-6) << other;
  }
}

TEST(CFormats, ANegativeStrideKeepsTheTopAtTheTop) {
  const CMeter meter;
  meter.set("crop-bottom", "4");
  meter.feed({"gray10le", 8, 8, [](int, int, int y) { return y < 4 ? 502 : 940; }, true});
  EXPECT_NEAR(meter.field("il"), std::log2(st2084_nits(0.5)), 0.001);
}

TEST(CFormats, JpegFormatsAreFullRangeWhateverTheTag) {
  const CMeter meter;
  meter.feed({"yuvj420p", 8, 8, [](int c, int, int) { return c == 0 ? 51 : 128; }});
  EXPECT_NEAR(meter.field("il"), std::log2(st2084_nits(0.2)), 0.001);
}

}  // namespace
}  // namespace hdrb
