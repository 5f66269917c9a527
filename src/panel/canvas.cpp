#include "panel/canvas.h"

#include <algorithm>
#include <cmath>
#include <new>

namespace hdrb {
namespace {

int nearest(double px) { return static_cast<int>(std::lround(px)); }

Region intersection(const Region& a, const Region& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  const int width = std::min(a.right(), b.right()) - x;
  const int height = std::min(a.bottom(), b.bottom()) - y;
  return width > 0 && height > 0 ? Region{x, y, width, height} : Region{};
}

}  // namespace

template <class Write>
void Canvas::write_rows(const Region& region, Write write) {
  const ptrdiff_t stride_px = stride_px_;
  uint32_t* first = pixels_ + region.y * stride_px + region.x;
  cairo_surface_flush(surface_.get());
  for (int y = 0; y < region.height; ++y) write(first + y * stride_px, region.y + y);
  cairo_surface_mark_dirty(surface_.get());
}

Canvas::Canvas(const Placement& placement, const Palette& palette, TextRenderer& text_renderer)
    : placement_(placement),
      palette_(palette),
      text_renderer_(text_renderer),
      surface_(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, placement.region.width,
                                          placement.region.height)),
      cairo_(cairo_create(surface_.get())),
      pixels_(reinterpret_cast<uint32_t*>(cairo_image_surface_get_data(surface_.get()))),
      stride_px_(cairo_image_surface_get_stride(surface_.get()) / 4),
      clip_(whole()) {
  if (cairo_status(cairo_.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
}

void Canvas::darken(double opacity) {
  cairo_set_source_rgba(cairo_.get(), 0.0, 0.0, 0.0, opacity);
  cairo_paint(cairo_.get());
}

void Canvas::fill(const Box& box, Colour colour) { fill(box, palette_.rgb(colour)); }

void Canvas::fill(const Box& box, uint32_t rgb) {
  const Box px = in_pixels(box);
  const int x = nearest(px.left);
  const int y = nearest(px.top);
  fill_pixels({x, y, std::max(nearest(px.right) - x, 1), std::max(nearest(px.bottom) - y, 1)}, rgb);
}

void Canvas::vertical_line(double x, double top, double bottom, double thickness, Colour colour) {
  fill_line({x - thickness / 2, top, x + thickness / 2, bottom}, colour);
}

void Canvas::horizontal_line(double y, double left, double right, double thickness, Colour colour) {
  fill_line({left, y - thickness / 2, right, y + thickness / 2}, colour);
}

void Canvas::fill_line(const Box& box, Colour colour) {
  const Box px = in_pixels(box);
  const int width = std::max(nearest(px.right - px.left), 1);
  const int height = std::max(nearest(px.bottom - px.top), 1);
  fill_pixels({nearest((px.left + px.right - width) / 2),
               nearest((px.top + px.bottom - height) / 2), width, height},
              palette_.rgb(colour));
}

void Canvas::polygon(std::initializer_list<std::pair<double, double>> points, Colour colour) {
  for (auto [x, y] : points) {
    cairo_matrix_transform_point(&placement_.to_pixels, &x, &y);
    cairo_line_to(cairo_.get(), x, y);
  }
  set_colour(palette_.rgb(colour));
  cairo_fill(cairo_.get());
}

void Canvas::text(const std::string& words, double x, double y, const TextStyle& style,
                  Colour colour) {
  set_colour(palette_.rgb(colour));
  cairo_set_matrix(cairo_.get(), &placement_.to_pixels);
  text_renderer_.show(cairo_.get(), words, x, y, style);
  cairo_identity_matrix(cairo_.get());
}

const uint32_t* Canvas::row(int y) const {
  cairo_surface_flush(surface_.get());
  return pixels_ + y * stride_px_;
}

SavedBox Canvas::save(const Box& box) const {
  const Box px = in_pixels(box);
  const int left = nearest(px.left);
  const int top = nearest(px.top);
  const Region region =
      intersection({left, top, nearest(px.right) - left, nearest(px.bottom) - top}, whole());
  SavedBox saved{region};
  for (int y = region.y; y < region.bottom(); ++y) {
    const uint32_t* first = row(y) + region.x;
    if (y == region.y || !std::equal(first, first + region.width, first - stride_px_))
      saved.pixels.insert(saved.pixels.end(), first, first + region.width);
    saved.row_starts.push_back(saved.pixels.size() - region.width);
  }
  return saved;
}

void Canvas::restore(const SavedBox& saved) {
  clip_ = saved.region;
  cairo_reset_clip(cairo_.get());
  cairo_rectangle(cairo_.get(), clip_.x, clip_.y, clip_.width, clip_.height);
  cairo_clip(cairo_.get());
  write_rows(clip_, [&](uint32_t* first, int y) {
    std::copy_n(&saved.pixels[saved.row_starts[y - clip_.y]], clip_.width, first);
  });
}

Box Canvas::in_pixels(Box box) const {
  cairo_matrix_transform_point(&placement_.to_pixels, &box.left, &box.top);
  cairo_matrix_transform_point(&placement_.to_pixels, &box.right, &box.bottom);
  return {std::min(box.left, box.right), std::min(box.top, box.bottom),
          std::max(box.left, box.right), std::max(box.top, box.bottom)};
}

// Not through Cairo, whose cost for each rectangle is too much for the graph's hundreds.
void Canvas::fill_pixels(const Region& pixels, uint32_t rgb) {
  const Region shown = intersection(pixels, clip_);
  write_rows(shown, [width = shown.width, opaque = rgb | 0xff000000](uint32_t* first, int /*row*/) {
    std::fill_n(first, width, opaque);
  });
}

void Canvas::set_colour(uint32_t rgb) {
  cairo_set_source_rgb(cairo_.get(), (rgb >> 16) / 255.0, (rgb >> 8 & 255) / 255.0,
                       (rgb & 255) / 255.0);
}

}  // namespace hdrb
