// Fetches coming rows from memory while the kernel computes on this one. The processor's own
// prefetcher does not follow a walk down a strip.
#pragma once

#include <cstdint>

#include "pixels/strip.h"

namespace hdrb {

// Three runs of memory, to be touched bit by bit along a row. Addresses are integers because they
// may lie outside the picture, which is harmless in a prefetch.
struct Prefetches {
  uintptr_t luma = 0;
  uintptr_t cb = 0;
  uintptr_t cr = 0;
  unsigned luma_quarter_bytes = 0;  // for each pixel
  unsigned chroma_quarter_bytes = 0;

  // Unless these are inlined early, GCC finds that they have no effect and drops the calls.
  [[gnu::always_inline]] static void touch(uintptr_t address) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 3);
  }

  [[gnu::always_inline]] void issue(unsigned pixel) const {
    touch(luma + pixel * luma_quarter_bytes / 4);
    touch(cb + pixel * chroma_quarter_bytes / 4);
    touch(cr + pixel * chroma_quarter_bytes / 4);
  }
};

class Prefetcher {
 public:
  Prefetcher(const Picture& picture, const Region& band, Strip strip, bool needs_chroma)
      : picture_(picture),
        band_(band),
        strip_(strip),
        needs_chroma_(needs_chroma && picture.has_chroma) {}

  [[nodiscard]] Prefetches after_row(int y) const {
    int x = strip_.x;
    y += kRowsAhead;
    if (y >= band_.bottom()) {  // on to the next strip, or else the next band
      x += strip_.width;
      if (x < band_.right()) {
        y -= band_.height;
      } else {
        x = band_.x;
      }
    }
    if (picture_.packing == Packing::v210) {
      const uintptr_t start = address(0, 0, y) + x / kV210GroupPx * kV210GroupBytes;
      return {start, start + 64, start, 11, 11};
    }
    const uintptr_t luma = address(0, x, y);
    const unsigned luma_quarters = 4 * picture_.components[0].step_bytes;
    if (!needs_chroma_) return {luma, luma, luma, luma_quarters, 0};
    const ChromaGrid& grid = picture_.chroma;
    const int row = (y >> grid.shift_y) + grid.shift_y;
    return {luma, address(1, x >> grid.shift_x, row), address(2, x >> grid.shift_x, row),
            luma_quarters, (4U * picture_.components[1].step_bytes) >> grid.shift_x};
  }

 private:
  static constexpr int kRowsAhead = 2;

  [[nodiscard]] uintptr_t address(int c, int column, int row) const {
    const Component& component = picture_.components[c];
    return reinterpret_cast<uintptr_t>(component.plane) + row * component.stride_bytes +
           ptrdiff_t{column} * component.step_bytes;
  }

  const Picture& picture_;
  Region band_;
  Strip strip_;
  bool needs_chroma_;
};

}  // namespace hdrb
