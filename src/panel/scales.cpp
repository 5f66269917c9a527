#include "panel/scales.h"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <string>

#include "base/number_text.h"
#include "panel/layout.h"

namespace hdrb {
namespace {

constexpr TextStyle kCaption{.max_width = 62};
constexpr TextStyle kTickLabel{.align = Align::centre, .max_width = 44};

struct Decade {
  double nits;
  const char* label;
};
constexpr std::array<Decade, 7> kDecades{{{0.01, "0.01"},
                                          {0.1, "0.1"},
                                          {1, "1"},
                                          {10, "10"},
                                          {100, "100"},
                                          {1000, "1k"},
                                          {10000, "10k"}}};

void draw_bar_scale(Canvas& canvas) {
  const double stops_baseline = kBar.top - 11;
  const double nits_baseline = kBar.bottom + 25;
  canvas.fill(kBar, Colour::track);
  canvas.text("stops", kTextLeft, stops_baseline, kCaption, Colour::label);
  canvas.text("cd/m²", kTextLeft, nits_baseline, kCaption, Colour::label);
  for (int stop = kLowestStop; stop <= kHighestStop; ++stop) {
    const bool labelled = stop % 4 == 0;
    canvas.vertical_line(bar_x(stop), kBar.top - (labelled ? 8 : 4), kBar.top, 2,
                         labelled ? Colour::label : Colour::line);
    if (labelled)
      canvas.text(std::to_string(stop), bar_x(stop), stops_baseline, kTickLabel, Colour::label);
  }
  for (const Decade& decade : kDecades) {
    const double x = bar_x(std::log2(decade.nits));
    canvas.vertical_line(x, kBar.bottom, kBar.bottom + 7, 2, Colour::label);
    canvas.text(decade.label, x, nits_baseline, kTickLabel, Colour::label);
  }
}

void draw_gauge_scale(Canvas& canvas) {
  canvas.fill(kGauge, Colour::track);
  canvas.text("ILR", kTextLeft, kGauge.bottom - 2, kCaption, Colour::label);
  canvas.text("0 darker", kGauge.left, kGaugeBaseline, {.max_width = 110}, Colour::label);
  canvas.text("0.5", gauge_x(0.5), kGaugeBaseline, kTickLabel, Colour::label);
  canvas.text("brighter 1", kGauge.right, kGaugeBaseline, {.align = Align::right, .max_width = 110},
              Colour::label);
}

void draw_graph_scale(Canvas& canvas, double history_s) {
  const double baseline = kGraph.bottom + 23;
  canvas.fill(kGraph, Colour::track);
  for (size_t i = 1; i < kDecades.size(); i += 2) {
    const double y = graph_y(std::log2(kDecades[i].nits));
    canvas.horizontal_line(y, kGraph.left - 6, kGraph.right, 1, Colour::line);
    canvas.text(kDecades[i].label, kGraph.left - 10, y + 6, {.align = Align::right}, Colour::label);
  }
  canvas.text("cd/m²", kTextLeft, baseline, kCaption, Colour::label);
  canvas.text(fmt::format("-{} s", rounded_text(history_s, 3)), kGraph.left, baseline,
              {.max_width = 120}, Colour::label);
  canvas.text("now", kGraph.right, baseline, {.align = Align::right}, Colour::label);
  canvas.fill({256, baseline - 12, 282, baseline}, Colour::il_area);
  canvas.horizontal_line(baseline - 12, 256, 282, 2, Colour::il);
  canvas.text("IL", 290, baseline, {}, Colour::label);
  for (const double left : {336, 352})
    canvas.horizontal_line(baseline - 6, left, left + 10, 3, Colour::til);
  canvas.text("TIL", 370, baseline, {}, Colour::label);
}

}  // namespace

void draw_scales(Canvas& canvas, double backdrop_opacity, double history_s) {
  const double height = panel_height(history_s > 0.0);
  canvas.darken(backdrop_opacity);
  for (const double x : {1.0, kPanelWidth - 1}) canvas.vertical_line(x, 0, height, 2, Colour::line);
  for (const double y : {1.0, height - 1})
    canvas.horizontal_line(y, 0, kPanelWidth, 2, Colour::line);
  constexpr TextStyle kName{.size = 20, .max_width = 36, .bold = true};
  canvas.text("IL", kTextLeft, kFigureBaseline, kName, Colour::il);
  draw_pointer(canvas, 164, kFigureBaseline - 2);
  canvas.text("TIL", 176, kFigureBaseline, kName, Colour::til);
  canvas.text("ILR", 322, kFigureBaseline, kName, Colour::ilr);
  draw_bar_scale(canvas);
  draw_gauge_scale(canvas);
  if (history_s > 0.0) draw_graph_scale(canvas, history_s);
}

}  // namespace hdrb
