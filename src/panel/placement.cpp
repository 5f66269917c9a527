#include "panel/placement.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace hdrb {
namespace {

constexpr double kDesignRows = 1080.0;
constexpr double kMarginUnits = 24.0;
// The panel shrinks with the picture only until its smallest letters are 9 pixels high, or 8 if it
// would not fit otherwise.
constexpr double kPreferredMinPxPerUnit = 0.5;
constexpr double kMinPxPerUnit = 0.44;

// One axis of the stored picture.
struct Axis {
  int start_px;
  int length_px;
  double shown_size_of_px;
  double panel_units;
  double alignment;  // 0 at the axis's start, 1 at its end
  bool mirrored;

  [[nodiscard]] double largest_unit() const {
    return (length_px - 2 * kPanelGridPx) * shown_size_of_px / (panel_units + 2 * kMarginUnits);
  }

  // The panel's first pixel and its length.
  [[nodiscard]] std::pair<int, int> span_px(double unit) const {
    const auto on_grid = [](double px) {
      return static_cast<int>(std::lround(px / kPanelGridPx)) * kPanelGridPx;
    };
    const double px_per_unit = unit / shown_size_of_px;
    const int length = std::max(on_grid(panel_units * px_per_unit), kPanelGridPx);
    const double margin = kMarginUnits * px_per_unit + kPanelGridPx / 2.0;
    const double share = mirrored ? 1.0 - alignment : alignment;
    return {on_grid(start_px + std::lerp(margin, length_px - length - margin, share)), length};
  }
};

}  // namespace

std::optional<Placement> place_panel(const PlacementConfig& config, double width_units,
                                     double height_units) {
  const Region& picture = config.region;
  const Orientation& orientation = config.orientation;
  const double across = static_cast<int>(config.halignment) / 2.0;
  const double down = static_cast<int>(config.valignment) / 2.0;
  const Axis x{picture.x,
               picture.width,
               std::max(config.pixel_aspect, 1.0),
               orientation.transposes ? height_units : width_units,
               orientation.transposes ? down : across,
               orientation.mirrors_x};
  const Axis y{picture.y,
               picture.height,
               std::max(1.0 / config.pixel_aspect, 1.0),
               orientation.transposes ? width_units : height_units,
               orientation.transposes ? across : down,
               orientation.mirrors_y};

  const double short_side =
      std::min(x.length_px * x.shown_size_of_px, y.length_px * y.shown_size_of_px);
  const double wanted = config.scale * std::max(short_side / kDesignRows, kPreferredMinPxPerUnit);
  const double unit =
      std::min({std::max(wanted, kMinPxPerUnit), x.largest_unit(), y.largest_unit()});
  if (unit < kMinPxPerUnit) return std::nullopt;

  const auto [left, width] = x.span_px(unit);
  const auto [top, height] = y.span_px(unit);
  const double x_gain = (x.mirrored ? -width : width) / x.panel_units;
  const double y_gain = (y.mirrored ? -height : height) / y.panel_units;
  Placement placement{{left, top, width, height}, {}};
  cairo_matrix_t& matrix = placement.to_pixels;
  (orientation.transposes ? matrix.xy : matrix.xx) = x_gain;
  (orientation.transposes ? matrix.yx : matrix.yy) = y_gain;
  matrix.x0 = x.mirrored ? width : 0;
  matrix.y0 = y.mirrored ? height : 0;
  return placement;
}

}  // namespace hdrb
