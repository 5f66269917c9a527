#include "hdrvideosrc/repack.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <vector>

#include "input/pictures/component_reader.h"

namespace hdrb {
namespace {

// Where a component's samples lie in a row of its plane, counted in samples.
struct RowPlace {
  guint plane;
  size_t offset;
  size_t step;
};

RowPlace place_of(const GstVideoFormatInfo& format, guint c) {
  switch (format.format) {
    case GST_VIDEO_FORMAT_P016_LE: return c == 0 ? RowPlace{0, 0, 1} : RowPlace{1, c - 1, 2};
    case GST_VIDEO_FORMAT_v216:
      return c == 0 ? RowPlace{0, 1, 2} : RowPlace{0, size_t{2} * (c - 1), 4};
    case GST_VIDEO_FORMAT_RGBA64_LE: return {0, c, 4};
    default: return {format.plane[c], 0, 1};
  }
}

// Interpolates the chroma for a row of luma from the two nearest rows of a half-height plane.
void interpolate_row(const ComponentReader& reader, int row, int height_px,
                     AVChromaLocation location, std::span<uint16_t> samples) {
  const int site_quarters =
      location == AVCHROMA_LOC_TOP || location == AVCHROMA_LOC_TOPLEFT ? 0 : 1;
  const int quarters = 2 * row - site_quarters;  // of a chroma row, from the first
  const int weight = quarters & 3;
  const int last_row = (height_px - 1) / 2;
  std::vector<uint16_t> below(samples.size());
  reader.read(std::clamp(quarters >> 2, 0, last_row), samples);
  reader.read(std::clamp((quarters >> 2) + 1, 0, last_row), below);
  for (size_t x = 0; x < samples.size(); ++x) {
    const int sum = samples[x] * (4 - weight) + below[x] * weight;
    samples[x] = (sum + 1 + (sum >> 2 & 1)) >> 2;  // rounds half to even, to avoid bias
  }
}

void write_row(std::span<const uint16_t> samples, int shift, int depth, RowPlace place,
               uint8_t* row) {
  for (size_t x = 0; x < samples.size(); ++x) {
    const size_t at = place.offset + x * place.step;
    if (depth == 8) {
      row[at] = static_cast<uint8_t>(samples[x]);
    } else {
      const uint16_t word = GUINT16_TO_LE(samples[x] << shift);
      std::memcpy(row + 2 * at, &word, sizeof word);
    }
  }
}

}  // namespace

GstVideoFormat repacked_format(const AVPixFmtDescriptor& format, int bits) {
  const auto by_depth = [bits](std::array<GstVideoFormat, 4> formats) {
    return formats[bits <= 8 ? 0 : bits <= 10 ? 1 : bits <= 12 ? 2 : 3];
  };
  if (format.nb_components < 3)
    return bits <= 8 ? GST_VIDEO_FORMAT_GRAY8 : GST_VIDEO_FORMAT_GRAY16_LE;
  if ((format.flags & AV_PIX_FMT_FLAG_RGB) != 0) {
    return by_depth({GST_VIDEO_FORMAT_GBR, GST_VIDEO_FORMAT_GBR_10LE, GST_VIDEO_FORMAT_GBR_12LE,
                     GST_VIDEO_FORMAT_RGBA64_LE});
  }
  if (format.log2_chroma_w == 0) {
    return by_depth({GST_VIDEO_FORMAT_Y444, GST_VIDEO_FORMAT_Y444_10LE, GST_VIDEO_FORMAT_Y444_12LE,
                     GST_VIDEO_FORMAT_Y444_16LE});
  }
  if (format.log2_chroma_w == 2) return GST_VIDEO_FORMAT_Y41B;
  if (format.log2_chroma_h == 0) {
    return by_depth({GST_VIDEO_FORMAT_Y42B, GST_VIDEO_FORMAT_I422_10LE, GST_VIDEO_FORMAT_I422_12LE,
                     GST_VIDEO_FORMAT_v216});
  }
  return by_depth({GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_I420_10LE, GST_VIDEO_FORMAT_I420_12LE,
                   GST_VIDEO_FORMAT_P016_LE});
}

void repack(const AVFrame& frame, int bits, AVChromaLocation chroma_location,
            const GstVideoInfo& info, uint8_t* out) {
  const AVPixFmtDescriptor& source = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  const GstVideoFormatInfo& target = *info.finfo;
  const auto depth = static_cast<int>(target.depth[0]);
  for (guint c = 0; c < target.n_components; ++c) {
    const ComponentReader reader(frame, static_cast<int>(c), bits);
    const RowPlace place = place_of(target, c);
    const bool lacks_alpha = c >= source.nb_components;
    const bool is_chroma = c == 1 || c == 2;
    std::vector<uint16_t> samples(GST_VIDEO_SUB_SCALE(target.w_sub[c], frame.width), UINT16_MAX);
    for (int row = 0; row < GST_VIDEO_SUB_SCALE(target.h_sub[c], frame.height); ++row) {
      if (is_chroma && source.log2_chroma_h > target.h_sub[c]) {
        interpolate_row(reader, row, frame.height, chroma_location, samples);
      } else if (!lacks_alpha) {
        reader.read(row, samples);
      }
      write_row(
          samples, lacks_alpha ? 0 : depth - bits, depth, place,
          out + info.offset[place.plane] + static_cast<ptrdiff_t>(row) * info.stride[place.plane]);
    }
  }
}

}  // namespace hdrb
