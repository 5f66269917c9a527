// Where the panel goes in a stored picture, and which way up.
#pragma once

#include <cairo.h>

#include <optional>

#include "base/enum_names.h"
#include "pixels/picture.h"

namespace hdrb {

enum class HorizontalAlignment { left, center, right };
enum class VerticalAlignment { top, center, bottom };

template <>
struct EnumNames<HorizontalAlignment> {
  static constexpr std::array kNames{"left", "center", "right"};
};
template <>
struct EnumNames<VerticalAlignment> {
  static constexpr std::array kNames{"top", "center", "bottom"};
};

// How a player shows a stored picture: first mirrored in its own axes, then transposed.
struct Orientation {
  bool mirrors_x = false;
  bool mirrors_y = false;
  bool transposes = false;

  bool operator==(const Orientation&) const = default;
};

// The picture, and where the user wants the panel in it.
struct PlacementConfig {
  Region region{};
  double pixel_aspect = 1.0;
  Orientation orientation{};
  HorizontalAlignment halignment = HorizontalAlignment::left;
  VerticalAlignment valignment = VerticalAlignment::bottom;
  double scale = 1.0;

  bool operator==(const PlacementConfig&) const = default;
};

// The panel's edges lie on this grid, so they never split a chroma sample, even when interlaced.
constexpr int kPanelGridPx = 4;

struct Placement {
  Region region;             // in the stored picture, on the grid
  cairo_matrix_t to_pixels;  // from the panel's units to pixels of the region
};

// A unit is a pixel at 1080p. Returns nothing if the picture is too small for a legible panel.
std::optional<Placement> place_panel(const PlacementConfig& config, double width_units,
                                     double height_units);

}  // namespace hdrb
