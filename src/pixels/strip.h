// How a picture is cut up for the kernel: into bands of rows, and each band into strips.
#pragma once

#include "pixels/picture.h"

namespace hdrb {

// Bands do not depend on the number of threads, so neither do the sums.
constexpr int kBandRows = 64;
constexpr int kStripPx = 1280;

struct Strip {
  int x = 0;
  int width = 0;

  [[nodiscard]] int even_count() const { return (width + 1) / 2; }
  [[nodiscard]] int odd_count() const { return width / 2; }
  // Working rows are in "split order": the pixels at even offsets, then those at odd ones. This
  // is the pixel, from the strip's left edge, that stands at `index`.
  [[nodiscard]] int offset_px(int index) const {
    return index < even_count() ? 2 * index : 2 * (index - even_count()) + 1;
  }
};

inline int band_count(const Picture& picture) {
  return (picture.region.height + kBandRows - 1) / kBandRows;
}

inline Region band_region(const Picture& picture, int band) {
  const Region& region = picture.region;
  const int top = region.y + band * kBandRows;
  const int rest = region.bottom() - top;
  return {region.x, top, region.width, rest < kBandRows ? rest : kBandRows};
}

// An unpacker does whole rows, so its pictures are a single strip.
inline int strip_width_px(const Picture& picture) {
  return picture.packing == Packing::unpacker ? picture.region.width : kStripPx;
}

inline Strip strip_from(const Picture& picture, int x) {
  const int rest = picture.region.right() - x;
  return {x, rest < strip_width_px(picture) ? rest : strip_width_px(picture)};
}

}  // namespace hdrb
