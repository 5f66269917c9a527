#include "panel/legend.h"

#include <algorithm>
#include <optional>

#include "panel/canvas.h"

namespace hdrb {
namespace {

// Low enough to clear the meters' panel from 240 rows up.
constexpr double kLegendHeight = 56.0;
constexpr double kLegendPadding = 10.0;
constexpr double kSwatchWidth = 16.0;
constexpr double kSwatchGap = 6.0;
constexpr double kUnitWidth = 56.0;

double legend_text_width(const LegendEntry& entry) {
  constexpr double kUsualLetterWidth = 10.5;
  return kUsualLetterWidth * static_cast<double>(std::max(entry.name.size(), entry.value.size()));
}

double legend_entry_width(const LegendEntry& entry) {
  return kSwatchWidth + kSwatchGap + legend_text_width(entry) + kLegendPadding;
}

}  // namespace

LegendImage draw_legend(const PlacementConfig& config, const std::vector<LegendEntry>& entries,
                        const std::string& unit, TextRenderer& text_renderer) {
  constexpr double kNameBaseline = 24.0;
  constexpr double kValueBaseline = 46.0;
  double width = 2 * kLegendPadding + kUnitWidth;
  for (const LegendEntry& entry : entries) width += legend_entry_width(entry);
  const std::optional<Placement> placement = place_panel(config, width, kLegendHeight);
  if (!placement) return {};

  const Palette palette({.transfer = Transfer::bt1886, .primaries = Primaries::bt709}, 0.0);
  Canvas canvas(*placement, palette, text_renderer);
  canvas.darken(1.0);
  double left = kLegendPadding;
  for (const LegendEntry& entry : entries) {
    canvas.fill({left, kLegendPadding, left + kSwatchWidth, kValueBaseline}, entry.rgb);
    const double text_left = left + kSwatchWidth + kSwatchGap;
    const TextStyle style{.max_width = legend_text_width(entry)};
    canvas.text(entry.name, text_left, kNameBaseline, style, Colour::label);
    canvas.text(entry.value, text_left, kValueBaseline, style, Colour::white);
    left += legend_entry_width(entry);
  }
  canvas.text(unit, left, kValueBaseline, {.max_width = kUnitWidth}, Colour::label);

  LegendImage image{placement->region};
  for (int y = 0; y < image.region.height; ++y)
    image.pixels.insert(image.pixels.end(), canvas.row(y), canvas.row(y) + image.region.width);
  return image;
}

}  // namespace hdrb
