#include "panel/stroke_font.h"

#include <algorithm>
#include <array>
#include <utility>

namespace hdrb {
namespace {

constexpr double kGridStep = 0.105;
constexpr int kGapSteps = 2;

// Points as two digits, x from 0 to 4 and y from 0 (the baseline) to 6. A space lifts the pen.
constexpr std::pair<char, std::string_view> kGlyphs[] = {
    {'0', "100105163645413010"},
    {'1', "152620 1030"},
    {'2', "0516364544010040"},
    {'3', "05163645443323 334241301001"},
    {'4', "3036020242"},
    {'5', "460604344341301001"},
    {'6', "36160501103041423303"},
    {'7', "064610"},
    {'8', "13040516364544331302011030414233"},
    {'9', "10304145361605041343"},
    {'A', "002640 1232"},
    {'B', "00063645443303 3342413000"},
    {'C', "4536160501103041"},
    {'D', "00062644422000"},
    {'E', "46060040 0333"},
    {'F', "460600 0333"},
    {'G', "45361605011030414323"},
    {'H', "0006 4046 0343"},
    {'I', "0006"},
    {'J', "3631201001"},
    {'K', "0006 4602 1340"},
    {'L', "060040"},
    {'M', "0006224640"},
    {'N', "00064046"},
    {'O', "100105163645413010"},
    {'P', "00063645443303"},
    {'Q', "100105163645413010 2240"},
    {'R', "00063645443303 2340"},
    {'S', "453616050413334241301001"},
    {'T', "0646 2620"},
    {'U', "060110304146"},
    {'V', "062046"},
    {'W', "0610243046"},
    {'X', "0046 0640"},
    {'Y', "062346 2320"},
    {'Z', "06460040"},
    {'%', "0046 0506 4041"},
    {'+', "0343 2125"},
    {',', "1100"},
    {':', "0101 0404"},
    {'-', "0333"},
    {'.', "0000"},
    {'/', "0036"},
    {'\xb2', "0616250323"},  // the last byte of ²
};

std::string_view strokes_of(char letter) {
  const char capital =
      letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  const auto* glyph =
      std::ranges::find(kGlyphs, capital, &std::pair<char, std::string_view>::first);
  return glyph != std::end(kGlyphs) ? glyph->second : "";
}

// Calls `point(x, y, pen_down)` in grid steps, and returns the text's width in them.
template <class Point>
int trace(std::string_view text, Point point) {
  int start = kGapSteps / 2;
  for (const char letter : text) {
    std::string_view strokes = strokes_of(letter);
    if (strokes.empty() && letter != ' ') continue;
    int width = 0;
    for (bool pen_down = false; !strokes.empty();) {
      const bool lifts = strokes[0] == ' ';
      if (!lifts) {
        width = std::max(width, strokes[0] - '0');
        point(start + strokes[0] - '0', strokes[1] - '0', pen_down);
      }
      pen_down = !lifts;
      strokes.remove_prefix(lifts ? 1 : 2);
    }
    start += width + kGapSteps;
  }
  return start - kGapSteps / 2;
}

}  // namespace

double stroke_text_width(std::string_view text) {
  return kGridStep * trace(text, [](int, int, bool) {});
}

void show_stroke_text(cairo_t* cairo, std::string_view text) {
  trace(text, [&](int x, int y, bool pen_down) {
    (pen_down ? cairo_line_to : cairo_move_to)(cairo, x * kGridStep, -(y + 0.5) * kGridStep);
  });
  cairo_set_line_width(cairo, 1.1 * kGridStep);
  cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(cairo);
}

}  // namespace hdrb
