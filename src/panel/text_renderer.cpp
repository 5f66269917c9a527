#include "panel/text_renderer.h"

#include <pango/pangocairo.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/owned.h"
#include "panel/stroke_font.h"

namespace hdrb {
namespace {

// Text is laid out once at this size, without hinting, and then scaled to any other.
constexpr double kLayoutSize = 64.0;

double width_at_size_1(PangoLayout* layout) {
  int width = 0;
  pango_layout_get_size(layout, &width, nullptr);
  return width / (kLayoutSize * PANGO_SCALE);
}

}  // namespace

struct TextRenderer::Fonts {
  // A map of our own: the default one belongs to a thread, and streaming threads change.
  Owned<PangoFontMap, g_object_unref> map{pango_cairo_font_map_new()};
  Owned<PangoContext, g_object_unref> context{pango_font_map_create_context(map.get())};
  Owned<PangoFontDescription, pango_font_description_free> face{
      pango_font_description_from_string("Sans")};
  // By text and boldness. The same few digits and words come back in every frame.
  std::map<std::pair<std::string, bool>, Owned<PangoLayout, g_object_unref>> layouts;

  Fonts() {
    const Owned<cairo_font_options_t, cairo_font_options_destroy> options(
        cairo_font_options_create());
    // Subpixel antialiasing would put coloured fringes into the video.
    cairo_font_options_set_antialias(options.get(), CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_metrics(options.get(), CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options.get(), CAIRO_HINT_STYLE_SLIGHT);
    pango_cairo_context_set_font_options(context.get(), options.get());
    pango_font_description_set_absolute_size(face.get(), kLayoutSize * PANGO_SCALE);
  }

  // Valid until the next call.
  PangoLayout* lay_out(const std::string& text, bool bold) {
    constexpr size_t kMaxLayouts = 128;
    if (layouts.size() > kMaxLayouts) layouts.clear();
    auto& layout = layouts[{text, bold}];
    if (layout) return layout.get();
    layout.reset(pango_layout_new(context.get()));
    pango_font_description_set_weight(face.get(), bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout.get(), face.get());
    pango_layout_set_text(layout.get(), text.c_str(), -1);
    return layout.get();
  }

  bool usable() {
    const Owned<PangoFont, g_object_unref> font(
        pango_font_map_load_font(map.get(), context.get(), face.get()));
    if (!font) return false;
    return pango_layout_get_unknown_glyphs_count(lay_out("0123456789.-/² ILTR cdm", false)) == 0;
  }
};

TextRenderer::TextRenderer() : fonts_(std::make_unique<Fonts>()) {
  if (!fonts_->usable()) fonts_.reset();
}

TextRenderer::~TextRenderer() = default;

void TextRenderer::show(cairo_t* cairo, const std::string& text, double x, double y,
                        const TextStyle& style) {
  PangoLayout* layout = fonts_ ? fonts_->lay_out(text, style.bold) : nullptr;
  const double natural_width =
      style.size * (layout != nullptr ? width_at_size_1(layout) : stroke_text_width(text));
  const double width = std::min(natural_width, style.max_width);
  x -= width * static_cast<int>(style.align) / 2.0;
  // A baseline between two rows of pixels would blur.
  cairo_user_to_device(cairo, &x, &y);
  x = std::round(x);
  y = std::round(y);
  cairo_device_to_user(cairo, &x, &y);

  cairo_save(cairo);
  cairo_translate(cairo, x, y);
  cairo_scale(cairo, style.size * width / natural_width, style.size);
  if (layout != nullptr) {
    cairo_scale(cairo, 1.0 / kLayoutSize, 1.0 / kLayoutSize);
    cairo_move_to(cairo, 0.0, 0.0);
    pango_cairo_show_layout_line(cairo, pango_layout_get_line_readonly(layout, 0));
    cairo_new_path(cairo);
  } else {
    show_stroke_text(cairo, text);
  }
  cairo_restore(cairo);
}

}  // namespace hdrb
