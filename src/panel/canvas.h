// A Cairo surface that is drawn on in the panel's units, with edges on whole pixels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "base/owned.h"
#include "panel/palette.h"
#include "panel/placement.h"
#include "panel/text_renderer.h"

namespace hdrb {

struct Box {
  double left;
  double top;
  double right;
  double bottom;
};

// A box of a canvas, as it once was. Rows that repeat the one above are kept once, so that putting
// it back reads little memory.
struct SavedBox {
  Region region;
  std::vector<uint32_t> pixels{};
  std::vector<size_t> row_starts{};  // in `pixels`, for each row of the region
};

class Canvas {
 public:
  // Throws std::bad_alloc. The palette and the text renderer must outlive it.
  Canvas(const Placement& placement, const Palette& palette, TextRenderer& text_renderer);

  void darken(double opacity);
  // At least one pixel each way, so that nothing thin can vanish.
  void fill(const Box& box, Colour colour);
  // In a colour that is already in the palette's signal, as 0xRRGGBB.
  void fill(const Box& box, uint32_t rgb);
  // Every line of one thickness has the same number of pixels, wherever it lies.
  void vertical_line(double x, double top, double bottom, double thickness, Colour colour);
  void horizontal_line(double y, double left, double right, double thickness, Colour colour);
  void polygon(std::initializer_list<std::pair<double, double>> points, Colour colour);
  void text(const std::string& words, double x, double y, const TextStyle& style, Colour colour);

  [[nodiscard]] SavedBox save(const Box& box) const;
  // Puts the box back, and confines drawing to it.
  void restore(const SavedBox& saved);

  // Premultiplied ARGB, a word for each pixel.
  [[nodiscard]] const uint32_t* row(int y) const;

 private:
  [[nodiscard]] Region whole() const {
    return {0, 0, placement_.region.width, placement_.region.height};
  }
  // Calls write(first pixel, y) for each of the region's rows.
  template <class Write>
  void write_rows(const Region& region, Write write);
  [[nodiscard]] Box in_pixels(Box box) const;
  void fill_pixels(const Region& pixels, uint32_t rgb);
  void fill_line(const Box& box, Colour colour);
  void set_colour(uint32_t rgb);

  Placement placement_;
  const Palette& palette_;
  TextRenderer& text_renderer_;
  Owned<cairo_surface_t, cairo_surface_destroy> surface_;
  Owned<cairo_t, cairo_destroy> cairo_;
  uint32_t* pixels_;
  ptrdiff_t stride_px_;
  Region clip_;
};

}  // namespace hdrb
