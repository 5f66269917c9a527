#include "panel/canvas.h"

#include <algorithm>
#include <cmath>
#include <new>

namespace hdrb {
namespace {

int nearest(double px) { return static_cast<int>(std::lround(px)); }

}  // namespace

Canvas::Canvas(const Placement& placement, const Palette& palette, Lettering& lettering)
    : placement_(placement),
      palette_(palette),
      lettering_(lettering),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, placement.region.width,
                                          placement.region.height)),
      cairo_(cairo_create(surface_.get())) {
  if (cairo_status(cairo_.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
}

void Canvas::darken(double opacity) {
  cairo_set_source_rgba(cairo_.get(), 0.0, 0.0, 0.0, opacity);
  cairo_paint(cairo_.get());
}

void Canvas::fill(const Box& box, Ink ink) { fill(box, palette_.rgb(ink)); }

void Canvas::fill(const Box& box, uint32_t rgb) {
  const Box px = in_pixels(box);
  const int x = nearest(px.left);
  const int y = nearest(px.top);
  fill_pixels({x, y, std::max(nearest(px.right) - x, 1), std::max(nearest(px.bottom) - y, 1)}, rgb);
}

void Canvas::vertical_line(double x, double top, double bottom, double thickness, Ink ink) {
  fill_line({x - thickness / 2, top, x + thickness / 2, bottom}, ink);
}

void Canvas::horizontal_line(double y, double left, double right, double thickness, Ink ink) {
  fill_line({left, y - thickness / 2, right, y + thickness / 2}, ink);
}

void Canvas::fill_line(const Box& box, Ink ink) {
  const Box px = in_pixels(box);
  const int width = std::max(nearest(px.right - px.left), 1);
  const int height = std::max(nearest(px.bottom - px.top), 1);
  fill_pixels({nearest((px.left + px.right - width) / 2),
               nearest((px.top + px.bottom - height) / 2), width, height},
              palette_.rgb(ink));
}

void Canvas::polygon(std::initializer_list<std::pair<double, double>> points, Ink ink) {
  for (auto [x, y] : points) {
    cairo_matrix_transform_point(&placement_.to_pixels, &x, &y);
    cairo_line_to(cairo_.get(), x, y);
  }
  set_colour(palette_.rgb(ink));
  cairo_fill(cairo_.get());
}

void Canvas::text(const std::string& words, double x, double y, const TextStyle& style, Ink ink) {
  set_colour(palette_.rgb(ink));
  cairo_set_matrix(cairo_.get(), &placement_.to_pixels);
  lettering_.show(cairo_.get(), words, x, y, style);
  cairo_identity_matrix(cairo_.get());
}

Region Canvas::restart_from(const Canvas& background, const Box& box) {
  const Box px = in_pixels(box);
  const auto on_grid = [](double steps, int limit) {
    return std::clamp(static_cast<int>(steps) * kPanelGridPx, 0, limit);
  };
  const int x = on_grid(std::floor(px.left / kPanelGridPx), placement_.region.width);
  const int y = on_grid(std::floor(px.top / kPanelGridPx), placement_.region.height);
  const Region touched{x, y,
                       on_grid(std::ceil(px.right / kPanelGridPx), placement_.region.width) - x,
                       on_grid(std::ceil(px.bottom / kPanelGridPx), placement_.region.height) - y};
  cairo_t* cairo = cairo_.get();
  cairo_reset_clip(cairo);
  cairo_rectangle(cairo, nearest(px.left), nearest(px.top), nearest(px.right) - nearest(px.left),
                  nearest(px.bottom) - nearest(px.top));
  cairo_clip(cairo);
  cairo_save(cairo);
  cairo_set_operator(cairo, CAIRO_OPERATOR_SOURCE);
  cairo_set_source_surface(cairo, background.surface_.get(), 0.0, 0.0);
  cairo_paint(cairo);
  cairo_restore(cairo);
  return touched;
}

const uint32_t* Canvas::row(int y) const {
  cairo_surface_flush(surface_.get());
  const ptrdiff_t stride_bytes = cairo_image_surface_get_stride(surface_.get());
  return reinterpret_cast<const uint32_t*>(cairo_image_surface_get_data(surface_.get()) +
                                           y * stride_bytes);
}

Box Canvas::in_pixels(Box box) const {
  cairo_matrix_transform_point(&placement_.to_pixels, &box.left, &box.top);
  cairo_matrix_transform_point(&placement_.to_pixels, &box.right, &box.bottom);
  return {std::min(box.left, box.right), std::min(box.top, box.bottom),
          std::max(box.left, box.right), std::max(box.top, box.bottom)};
}

void Canvas::fill_pixels(const Region& pixels, uint32_t rgb) {
  set_colour(rgb);
  cairo_rectangle(cairo_.get(), pixels.x, pixels.y, pixels.width, pixels.height);
  cairo_fill(cairo_.get());
}

void Canvas::set_colour(uint32_t rgb) {
  cairo_set_source_rgb(cairo_.get(), (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0,
                       (rgb & 255) / 255.0);
}

}  // namespace hdrb
