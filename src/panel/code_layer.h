// The drawn panel in the stream's own codes, ready to blend.
//
// Most of the panel is flat, so it is kept in tiles, and a tile that looks like the one to its left
// or above it shares that one's codes. This saves both converting it and fetching it from memory.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "panel/canvas.h"

namespace hdrb {

struct LayerFormat {
  Signal signal{};
  std::array<int, 3> bits{};  // 0 for a component that is not there
  int chroma_shift_x = 0;
  int chroma_shift_y = 0;
  bool interleaved_fields = false;

  bool operator==(const LayerFormat&) const = default;
};

class CodeLayer {
 public:
  static constexpr int kAlpha = 3;
  static constexpr int kTileWidthPx = 32;
  static constexpr int kTileRows = kPanelGridPx;
  // Tiles share codes only within a band of so many rows, which is updated as a whole.
  static constexpr int kBandRows = 8 * kTileRows;

  // The size must lie on the panel's grid.
  CodeLayer(const LayerFormat& format, const Palette& palette, int width_px, int height_px);

  // Marks a part of the canvas as redrawn. At first all of it is.
  void invalidate(const Region& pixels);
  void update(const Canvas& canvas);

  // Blends one of component `c`'s own rows into samples that are laid out as `layout` says.
  // `c` may also be kAlpha.
  void blend(int c, int row, const Component& layout, uint8_t* first_sample);

 private:
  using TilePixels = std::array<uint32_t, size_t{kTileWidthPx} * kTileRows>;

  // A sample becomes sample × transparency + premultiplied colour. A transparency of 2^15 is 1.
  struct Plane {
    int shift_x = 0;
    int shift_y = 0;
    int zero_code = 0;
    int top_code = 0;
    std::array<float, 3> gains{};  // from the sums of R, G and B over a sample's pixels to codes
    // A slot for each tile, though a band uses only its first few. It holds a tile's
    // transparencies, row by row, and then its premultiplied colours.
    std::vector<uint16_t> slots{};

    [[nodiscard]] int tile_columns() const { return kTileWidthPx >> shift_x; }
    [[nodiscard]] int tile_rows() const { return kTileRows >> shift_y; }
    [[nodiscard]] int tile_samples() const { return tile_columns() * tile_rows(); }
  };

  void update_band(const Canvas& canvas, int band);
  void convert_tile(const TilePixels& pixels, size_t slot);
  void gather_row(const Plane& plane, int row);

  int width_px_;
  int height_px_;
  int tiles_across_;
  bool interleaved_fields_;
  std::vector<Plane> planes_;
  std::vector<uint32_t> slot_of_tile_;
  std::vector<bool> stale_bands_;
  TilePixels tile_pixels_{};
  std::vector<uint16_t> row_transparency_;
  std::vector<uint16_t> row_colour_;
};

}  // namespace hdrb
