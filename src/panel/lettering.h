// Text by Pango, or by the built-in stroke font where the machine's fonts will not do.
#pragma once

#include <cairo.h>

#include <memory>
#include <string>

namespace hdrb {

enum class Align { left, centre, right };

struct TextStyle {
  double size = 18.0;
  Align align = Align::left;
  double widest = 1e9;  // a wider text is squeezed, since any font may turn up
  bool bold = false;
};

// Finding the fonts is slow, so one of these serves a whole stream.
class Lettering {
 public:
  Lettering();
  Lettering(const Lettering&) = delete;
  Lettering& operator=(const Lettering&) = delete;
  ~Lettering();

  [[nodiscard]] bool has_fonts() const { return fonts_ != nullptr; }

  // (x, y) is on the baseline.
  void show(cairo_t* cairo, const std::string& text, double x, double y, const TextStyle& style);

 private:
  struct Fonts;

  std::unique_ptr<Fonts> fonts_;  // null without usable ones
};

}  // namespace hdrb
