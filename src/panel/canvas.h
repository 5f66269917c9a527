// A Cairo surface that is drawn on in the panel's units, with edges on whole pixels.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <utility>

#include "base/owned.h"
#include "panel/lettering.h"
#include "panel/palette.h"
#include "panel/placement.h"

namespace hdrb {

struct Box {
  double left;
  double top;
  double right;
  double bottom;
};

class Canvas {
 public:
  // Throws std::bad_alloc. The palette and the lettering must outlive it.
  Canvas(const Placement& placement, const Palette& palette, Lettering& lettering);

  void darken(double opacity);
  // At least one pixel each way, so that nothing thin can vanish.
  void fill(const Box& box, Ink ink);
  // In a colour that is already in the palette's signal, as 0xRRGGBB.
  void fill(const Box& box, uint32_t rgb);
  // Every line of one thickness has the same number of pixels, wherever it lies.
  void vertical_line(double x, double top, double bottom, double thickness, Ink ink);
  void horizontal_line(double y, double left, double right, double thickness, Ink ink);
  void polygon(std::initializer_list<std::pair<double, double>> points, Ink ink);
  void text(const std::string& words, double x, double y, const TextStyle& style, Ink ink);

  // Copies a box from a canvas of the same placement, and confines drawing to it. Returns its
  // pixels.
  Region restore_from(const Canvas& background, const Box& box);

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
  void fill_line(const Box& box, Ink ink);
  void set_colour(uint32_t rgb);

  Placement placement_;
  const Palette& palette_;
  Lettering& lettering_;
  Owned<cairo_surface_t, cairo_surface_destroy> surface_;
  Owned<cairo_t, cairo_destroy> cairo_;
  uint32_t* pixels_;
  ptrdiff_t stride_px_;
  Region clip_;
};

}  // namespace hdrb
