// Where the panel's parts lie, in its own units. A unit is a pixel at 1080p.
#pragma once

#include <algorithm>
#include <cmath>

#include "panel/canvas.h"

namespace hdrb {

constexpr double kPanelWidth = 600.0;
constexpr double panel_height(bool with_graph) { return with_graph ? 364.0 : 216.0; }

constexpr double kLowestStop = -8.0;
constexpr double kHighestStop = 14.0;
constexpr double kTextLeft = 16.0;
constexpr double kFigureBaseline = 46.0;
constexpr Box kBar{92, 94, 576, 118};
constexpr Box kGauge{92, 160, 576, 178};
constexpr Box kGraph{92, 218, 576, 328};
constexpr double kGaugeBaseline = kGauge.bottom + 24;
constexpr Box kBanner{kTextLeft, kGauge.bottom + 7, 584, kGauge.bottom + 31};  // over the labels

inline double share_of_scale(double stops) {
  return std::clamp((stops - kLowestStop) / (kHighestStop - kLowestStop), 0.0, 1.0);
}
inline double bar_x(double stops) {
  return std::lerp(kBar.left, kBar.right, share_of_scale(stops));
}
inline double gauge_x(double ilr) { return std::lerp(kGauge.left, kGauge.right, ilr); }
inline double graph_y(double stops) {
  return std::lerp(kGraph.bottom, kGraph.top, share_of_scale(stops));
}

// The triangle that stands for TIL, on the bar and beside its figure.
inline void draw_pointer(Canvas& canvas, double x, double tip_y) {
  canvas.polygon({{x - 8, tip_y - 11}, {x + 8, tip_y - 11}, {x, tip_y}}, Colour::til);
}

}  // namespace hdrb
