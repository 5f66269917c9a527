// Draws text with Pango, or with the built-in stroke font if the machine has no usable font.
#pragma once

#include <cairo.h>

#include <memory>
#include <string>

namespace hdrb {

enum class Align { left, centre, right };

struct TextStyle {
  double size = 18.0;
  Align align = Align::left;
  double max_width = 1e9;  // wider text is squeezed to fit, since fonts differ
  bool bold = false;
};

// Finding the fonts is slow, so one of these serves a whole stream.
class TextRenderer {
 public:
  TextRenderer();
  TextRenderer(const TextRenderer&) = delete;
  TextRenderer& operator=(const TextRenderer&) = delete;
  ~TextRenderer();

  [[nodiscard]] bool has_fonts() const { return fonts_ != nullptr; }

  // (x, y) is on the baseline.
  void show(cairo_t* cairo, const std::string& text, double x, double y, const TextStyle& style);

 private:
  struct Fonts;

  std::unique_ptr<Fonts> fonts_;  // null without usable ones
};

}  // namespace hdrb
