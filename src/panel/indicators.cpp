#include "panel/indicators.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/number_text.h"
#include "base/text.h"
#include "panel/layout.h"

namespace hdrb {
namespace {

// Each character has a cell of its own, counted from the right, so that no digit moves.
void draw_figure(Canvas& canvas, const std::string& figure, double right) {
  for (const char character : std::string(figure.rbegin(), figure.rend())) {
    const double cell = character == '.' || character == '-' ? 11 : 21;
    canvas.text({character}, right - cell / 2, kFigureBaseline, {30, Align::centre, 21, true},
                Colour::white);
    right -= cell;
  }
}

void draw_figures(Canvas& canvas, const PanelState& state) {
  if (!state.reading) return;
  draw_figure(canvas, fixed_text(state.reading->il, 1), 130);
  draw_figure(canvas, fixed_text(state.reading->til, 1), 296);
  draw_figure(canvas, fixed_text(state.reading->ilr, 2), 440);
  const Transfer transfer = state.reading->transfer;
  const char* name = transfer == Transfer::pq ? "PQ" : transfer == Transfer::hlg ? "HLG" : "SDR";
  canvas.text(name, 584, 32, {22, Align::right, 120, true}, Colour::white);
  canvas.text(state.reading->bt2163 ? "BT.2163" : "not BT.2163", 584, 54,
              {.align = Align::right, .max_width = 126},
              state.reading->bt2163 ? Colour::label : Colour::til);
}

// Only these limits are on the scale of the bar and the graph.
bool is_level_field(std::string_view field) { return field == "il" || field == "mean-luminance"; }

// Calls draw(stops, is_upper) for each bound on the level.
template <class Draw>
void for_each_level_bound(const Limits& limits, Draw draw) {
  for (const Limit& limit : limits) {
    if (!is_level_field(limit.field)) continue;
    const auto in_stops = [&](double bound) {
      return limit.field == "il" ? bound : std::log2(std::max(bound, 1e-9));
    };
    if (limit.low && in_stops(*limit.low) > kLowestStop) draw(in_stops(*limit.low), false);
    if (limit.high && in_stops(*limit.high) < kHighestStop) draw(in_stops(*limit.high), true);
  }
}

void draw_bar(Canvas& canvas, const PanelState& state) {
  if (!state.reading) {
    canvas.text("no measurement", gauge_x(0.5), kBar.bottom - 5, {20, Align::centre, 400, true},
                Colour::white);
    return;
  }
  const std::vector<std::string>& breached = state.reading->alarms.breached;
  canvas.fill(
      {kBar.left, kBar.top + 5, bar_x(state.reading->il), kBar.bottom - 5},
      std::any_of(breached.begin(), breached.end(), is_level_field) ? Colour::alarm : Colour::il);
  // A mark at the bound, and lines above and below the part of the bar that is beyond it.
  for_each_level_bound(state.settings.limits, [&](double stops, bool is_upper) {
    const double x = bar_x(stops);
    for (const double y : {kBar.top + 1, kBar.bottom - 1})
      canvas.horizontal_line(y, x, is_upper ? kBar.right : kBar.left, 2, Colour::alarm);
    canvas.vertical_line(x, kBar.top, kBar.bottom, 7, Colour::track);
    canvas.vertical_line(x, kBar.top, kBar.bottom, 3, Colour::alarm);
  });
  const double x = bar_x(state.reading->til);
  canvas.vertical_line(x, kBar.top, kBar.bottom, 4, Colour::til);
  draw_pointer(canvas, x, kBar.top + 5);
}

// Empty if there is no jump.
std::string jump_label(const Alarms& alarms, bool is_alarm) {
  if (!alarms.jump_kind) return is_alarm ? "JUMP" : "";
  if (alarms.jump_kind == JumpKind::black) return "dip to black";
  if (alarms.jump_kind == JumpKind::opening) return "opening";
  if (!is_alarm) return "falling";
  return fmt::format("{} {:+.1f} stops", alarms.jump_kind == JumpKind::step ? "STEP" : "RAMP",
                     alarms.jump_peak_stops);
}

void draw_gauge(Canvas& canvas, const PanelState& state) {
  const JumpThresholds& thresholds = state.settings.thresholds;
  const double ilr = state.reading ? state.reading->ilr : 0.5;
  // If the reading names no kind of jump, the thresholds alone decide.
  const bool is_alarm = state.reading && state.reading->alarms.jump_kind
                            ? state.jump_alarm
                            : ilr >= thresholds.ilr_high || ilr <= thresholds.ilr_low;
  const std::string label = state.reading ? jump_label(state.reading->alarms, is_alarm) : "";
  // The label goes on the gauge's empty side, where it replaces that side's threshold mark.
  for (const double threshold : {thresholds.ilr_low, thresholds.ilr_high}) {
    if (label.empty() || (threshold > 0.5) == (ilr > 0.5))
      canvas.vertical_line(gauge_x(threshold), kGauge.top - 3, kGauge.bottom + 3, 2, Colour::label);
  }
  canvas.vertical_line(gauge_x(0.5), kGauge.top - 5, kGauge.bottom + 5, 2, Colour::label);
  if (!state.reading) return;
  const Colour normal_colour = label.empty() ? Colour::ilr : Colour::line;
  canvas.fill({gauge_x(0.5), kGauge.top + 3, gauge_x(ilr), kGauge.bottom - 3},
              is_alarm ? Colour::alarm : normal_colour);
  if (label.empty()) return;
  const bool on_left = ilr > 0.5;
  canvas.text(label, gauge_x(0.5) + (on_left ? -14 : 14), kGauge.bottom - 2,
              {is_alarm ? 19.0 : 18.0, on_left ? Align::right : Align::left, 220, is_alarm},
              is_alarm ? Colour::white : Colour::label);
}

// Black on red: with subsampled chroma, white on red would be brighter than the panel's white.
void draw_breaches(Canvas& canvas, const PanelState& state) {
  constexpr size_t kMaxNames = 2;
  if (!state.reading || state.reading->alarms.breached.empty()) return;
  std::vector<std::string> names = state.reading->alarms.breached;
  if (const size_t count = names.size(); count > kMaxNames) {
    names.resize(kMaxNames);
    names.push_back(fmt::format("+{} more", count - kMaxNames));
  }
  canvas.fill(kBanner, Colour::alarm);
  canvas.text(fmt::format("LIMIT BREACHED: {}", joined(names, ", ")), kBanner.left + 8,
              kBanner.bottom - 6, {18, Align::left, kBanner.right - kBanner.left - 16, true},
              Colour::black);
}

void draw_gauge_and_breaches(Canvas& canvas, const PanelState& state) {
  draw_gauge(canvas, state);
  draw_breaches(canvas, state);
}

void draw_graph(Canvas& canvas, const PanelState& state) {
  constexpr double kColumnWidth = (kGraph.right - kGraph.left) / History::kColumns;
  const auto& columns = state.history.columns();
  const auto for_each_column = [&](auto draw) {
    for (size_t age = 0; age < columns.size(); ++age) {
      const double right = kGraph.right - kColumnWidth * static_cast<double>(age);
      if (columns[age]) draw(age, *columns[age], right - kColumnWidth, right);
    }
  };
  // A layer at a time: on a small picture, columns share pixels.
  for_each_column([&](size_t, const History::Column& column, double left, double right) {
    canvas.fill({left, graph_y(column.il_min), right, kGraph.bottom}, Colour::il_area);
  });
  for_each_level_bound(state.settings.limits, [&](double stops, bool /*is_upper*/) {
    canvas.horizontal_line(graph_y(stops), kGraph.left, kGraph.right, 2, Colour::alarm);
  });
  for_each_column([&](size_t age, const History::Column& column, double left, double right) {
    // The line reaches back to the column before, so that a cut is drawn as a vertical line.
    const History::Column before =
        age + 1 < columns.size() ? columns[age + 1].value_or(column) : column;
    canvas.fill({left, graph_y(std::max(column.il_max, before.il_min)) - 1, right,
                 graph_y(std::min(column.il_min, before.il_max)) + 1},
                Colour::il);
  });
  for_each_column([&](size_t age, const History::Column& column, double left, double right) {
    const double y = graph_y(column.til);
    if (age % 8 < 5) canvas.fill({left, y - 1.5, right, y + 1.5}, Colour::til);
  });
}

}  // namespace

std::span<const Indicator> indicators(bool with_graph) {
  static constexpr std::array<Indicator, 4> kIndicators{{
      {{40, 10, 590, 60}, draw_figures},
      {{kBar.left - 10, kBar.top - 8, kBar.right + 10, kBar.bottom + 2}, draw_bar},
      {{kBanner.left, kGauge.top - 6, kBanner.right, kBanner.bottom}, draw_gauge_and_breaches},
      {{kGraph.left, kGraph.top - 2, kGraph.right, kGraph.bottom + 2}, draw_graph},
  }};
  return std::span(kIndicators).first(with_graph ? 4 : 3);
}

}  // namespace hdrb
