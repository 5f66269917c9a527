// Capitals and figures as plain lines, for a machine that has no fonts.
#pragma once

#include <cairo.h>

#include <string_view>

namespace hdrb {

// At a font size of 1.
double stroke_text_width(std::string_view text);

// Draws at a font size of 1, with the baseline's start at the origin.
void show_stroke_text(cairo_t* cairo, std::string_view text);

}  // namespace hdrb
