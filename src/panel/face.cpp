#include "panel/face.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "base/text.h"

namespace hdrb {
namespace {

constexpr double kLowestStop = -8.0;
constexpr double kHighestStop = 14.0;
constexpr double kTextLeft = 16.0;
constexpr double kFigureBaseline = 46.0;
constexpr Box kBar{92, 94, 576, 118};
constexpr Box kGauge{92, 160, 576, 178};
constexpr Box kGraph{92, 218, 576, 328};
constexpr double kGaugeBaseline = kGauge.bottom + 24;
constexpr Box kBanner{kTextLeft, kGauge.bottom + 7, 584, kGauge.bottom + 31};  // over the labels

constexpr TextStyle kCaption{.widest = 62};
constexpr TextStyle kTickLabel{.align = Align::centre, .widest = 44};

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

double share_of_scale(double stops) {
  return std::clamp((stops - kLowestStop) / (kHighestStop - kLowestStop), 0.0, 1.0);
}
double bar_x(double stops) { return std::lerp(kBar.left, kBar.right, share_of_scale(stops)); }
double gauge_x(double ilr) { return std::lerp(kGauge.left, kGauge.right, ilr); }
double graph_y(double stops) { return std::lerp(kGraph.bottom, kGraph.top, share_of_scale(stops)); }

// TIL's sign, on the bar and beside its figure.
void draw_pointer(Canvas& canvas, double x, double tip_y) {
  canvas.polygon({{x - 8, tip_y - 11}, {x + 8, tip_y - 11}, {x, tip_y}}, Ink::adapted);
}

void draw_bar_scale(Canvas& canvas) {
  const double stops_baseline = kBar.top - 11;
  const double nits_baseline = kBar.bottom + 25;
  canvas.fill(kBar, Ink::track);
  canvas.text("stops", kTextLeft, stops_baseline, kCaption, Ink::label);
  canvas.text("cd/m²", kTextLeft, nits_baseline, kCaption, Ink::label);
  for (int stop = kLowestStop; stop <= kHighestStop; ++stop) {
    const bool labelled = stop % 4 == 0;
    canvas.vertical_line(bar_x(stop), kBar.top - (labelled ? 8 : 4), kBar.top, 2,
                         labelled ? Ink::label : Ink::rule);
    if (labelled)
      canvas.text(std::to_string(stop), bar_x(stop), stops_baseline, kTickLabel, Ink::label);
  }
  for (const Decade& decade : kDecades) {
    const double x = bar_x(std::log2(decade.nits));
    canvas.vertical_line(x, kBar.bottom, kBar.bottom + 7, 2, Ink::label);
    canvas.text(decade.label, x, nits_baseline, kTickLabel, Ink::label);
  }
}

void draw_gauge_scale(Canvas& canvas) {
  canvas.fill(kGauge, Ink::track);
  canvas.text("ILR", kTextLeft, kGauge.bottom - 2, kCaption, Ink::label);
  canvas.text("0 darker", kGauge.left, kGaugeBaseline, {.widest = 110}, Ink::label);
  canvas.text("0.5", gauge_x(0.5), kGaugeBaseline, kTickLabel, Ink::label);
  canvas.text("brighter 1", kGauge.right, kGaugeBaseline, {.align = Align::right, .widest = 110},
              Ink::label);
}

void draw_graph_scale(Canvas& canvas, double history_s) {
  const double baseline = kGraph.bottom + 23;
  canvas.fill(kGraph, Ink::track);
  for (size_t i = 1; i < kDecades.size(); i += 2) {
    const double y = graph_y(std::log2(kDecades[i].nits));
    canvas.horizontal_line(y, kGraph.left - 6, kGraph.right, 1, Ink::rule);
    canvas.text(kDecades[i].label, kGraph.left - 10, y + 6, {.align = Align::right}, Ink::label);
  }
  canvas.text("cd/m²", kTextLeft, baseline, kCaption, Ink::label);
  canvas.text(fmt::format("-{} s", rounded_text(history_s, 3)), kGraph.left, baseline,
              {.widest = 120}, Ink::label);
  canvas.text("now", kGraph.right, baseline, {.align = Align::right}, Ink::label);
  canvas.fill({256, baseline - 12, 282, baseline}, Ink::level_area);
  canvas.horizontal_line(baseline - 12, 256, 282, 2, Ink::level);
  canvas.text("IL", 290, baseline, {}, Ink::label);
  for (const double left : {336, 352})
    canvas.horizontal_line(baseline - 6, left, left + 10, 3, Ink::adapted);
  canvas.text("TIL", 370, baseline, {}, Ink::label);
}

// Each character has a cell of its own, counted from the right, so that no digit moves.
void draw_figure(Canvas& canvas, const std::string& figure, double right) {
  for (const char character : std::string(figure.rbegin(), figure.rend())) {
    const double cell = character == '.' || character == '-' ? 11 : 21;
    canvas.text({character}, right - cell / 2, kFigureBaseline, {30, Align::centre, 21, true},
                Ink::white);
    right -= cell;
  }
}

void draw_figures(Canvas& canvas, const Indication& now) {
  if (!now.reading) return;
  draw_figure(canvas, fixed_text(now.reading->il, 1), 130);
  draw_figure(canvas, fixed_text(now.reading->til, 1), 296);
  draw_figure(canvas, fixed_text(now.reading->ilr, 2), 440);
  const Transfer transfer = now.reading->transfer;
  const char* name = transfer == Transfer::pq ? "PQ" : transfer == Transfer::hlg ? "HLG" : "SDR";
  canvas.text(name, 584, 32, {22, Align::right, 120, true}, Ink::white);
  canvas.text(now.reading->bt2163 ? "BT.2163" : "not BT.2163", 584, 54,
              {.align = Align::right, .widest = 126},
              now.reading->bt2163 ? Ink::label : Ink::adapted);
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

void draw_bar(Canvas& canvas, const Indication& now) {
  if (!now.reading) {
    canvas.text("no measurement", gauge_x(0.5), kBar.bottom - 5, {20, Align::centre, 400, true},
                Ink::white);
    return;
  }
  const std::vector<std::string>& breached = now.reading->alarms.breached;
  canvas.fill(
      {kBar.left, kBar.top + 5, bar_x(now.reading->il), kBar.bottom - 5},
      std::any_of(breached.begin(), breached.end(), is_level_field) ? Ink::alarm : Ink::level);
  // A mark at the bound, and rails along the levels beyond it.
  for_each_level_bound(now.settings.limits, [&](double stops, bool is_upper) {
    const double x = bar_x(stops);
    for (const double y : {kBar.top + 1, kBar.bottom - 1})
      canvas.horizontal_line(y, x, is_upper ? kBar.right : kBar.left, 2, Ink::alarm);
    canvas.vertical_line(x, kBar.top, kBar.bottom, 7, Ink::track);
    canvas.vertical_line(x, kBar.top, kBar.bottom, 3, Ink::alarm);
  });
  const double x = bar_x(now.reading->til);
  canvas.vertical_line(x, kBar.top, kBar.bottom, 4, Ink::adapted);
  draw_pointer(canvas, x, kBar.top + 5);
}

// Empty if there is no jump.
std::string jump_words(const Alarms& alarms, bool is_alarm) {
  if (!alarms.jump_kind) return is_alarm ? "JUMP" : "";
  if (alarms.jump_kind == JumpKind::black) return "dip to black";
  if (alarms.jump_kind == JumpKind::opening) return "opening";
  if (!is_alarm) return "falling";
  return fmt::format("{} {:+.1f} stops", alarms.jump_kind == JumpKind::step ? "STEP" : "RAMP",
                     alarms.jump_peak_stops);
}

void draw_gauge(Canvas& canvas, const Indication& now) {
  const JumpThresholds& thresholds = now.settings.thresholds;
  const double ilr = now.reading ? now.reading->ilr : 0.5;
  // A reading that names no kind of jump is held to the thresholds alone.
  const bool is_alarm = now.reading && now.reading->alarms.jump_kind
                            ? now.jump_alarm
                            : ilr >= thresholds.ilr_high || ilr <= thresholds.ilr_low;
  const std::string words = now.reading ? jump_words(now.reading->alarms, is_alarm) : "";
  // The words take the gauge's empty side, and the place of its threshold.
  for (const double threshold : {thresholds.ilr_low, thresholds.ilr_high}) {
    if (words.empty() || (threshold > 0.5) == (ilr > 0.5))
      canvas.vertical_line(gauge_x(threshold), kGauge.top - 3, kGauge.bottom + 3, 2, Ink::label);
  }
  canvas.vertical_line(gauge_x(0.5), kGauge.top - 5, kGauge.bottom + 5, 2, Ink::label);
  if (!now.reading) return;
  const Ink quiet_ink = words.empty() ? Ink::calm : Ink::rule;
  canvas.fill({gauge_x(0.5), kGauge.top + 3, gauge_x(ilr), kGauge.bottom - 3},
              is_alarm ? Ink::alarm : quiet_ink);
  if (words.empty()) return;
  const bool on_left = ilr > 0.5;
  canvas.text(words, gauge_x(0.5) + (on_left ? -14 : 14), kGauge.bottom - 2,
              {is_alarm ? 19.0 : 18.0, on_left ? Align::right : Align::left, 220, is_alarm},
              is_alarm ? Ink::white : Ink::label);
}

// Black on red: white would outshine the panel's white where chroma is subsampled.
void draw_breaches(Canvas& canvas, const Indication& now) {
  constexpr size_t kMaxNames = 2;
  if (!now.reading || now.reading->alarms.breached.empty()) return;
  std::vector<std::string> names = now.reading->alarms.breached;
  if (const size_t count = names.size(); count > kMaxNames) {
    names.resize(kMaxNames);
    names.push_back(fmt::format("+{} more", count - kMaxNames));
  }
  canvas.fill(kBanner, Ink::alarm);
  canvas.text(fmt::format("LIMIT BREACHED: {}", joined(names, ", ")), kBanner.left + 8,
              kBanner.bottom - 6, {18, Align::left, kBanner.right - kBanner.left - 16, true},
              Ink::black);
}

void draw_gauge_and_breaches(Canvas& canvas, const Indication& now) {
  draw_gauge(canvas, now);
  draw_breaches(canvas, now);
}

void draw_graph(Canvas& canvas, const Indication& now) {
  constexpr double kColumnWidth = (kGraph.right - kGraph.left) / History::kColumns;
  const auto& columns = now.history.columns();
  const auto for_each_column = [&](auto draw) {
    for (size_t age = 0; age < columns.size(); ++age) {
      const double right = kGraph.right - kColumnWidth * static_cast<double>(age);
      if (columns[age]) draw(age, *columns[age], right - kColumnWidth, right);
    }
  };
  // A layer at a time: on a small picture, columns share pixels.
  for_each_column([&](size_t, const History::Column& column, double left, double right) {
    canvas.fill({left, graph_y(column.il_min), right, kGraph.bottom}, Ink::level_area);
  });
  for_each_level_bound(now.settings.limits, [&](double stops, bool /*is_upper*/) {
    canvas.horizontal_line(graph_y(stops), kGraph.left, kGraph.right, 2, Ink::alarm);
  });
  for_each_column([&](size_t age, const History::Column& column, double left, double right) {
    // The line reaches back to the column before, so that a cut is drawn as a wall.
    const History::Column before =
        age + 1 < columns.size() ? columns[age + 1].value_or(column) : column;
    canvas.fill({left, graph_y(std::max(column.il_max, before.il_min)) - 1, right,
                 graph_y(std::min(column.il_min, before.il_max)) + 1},
                Ink::level);
  });
  for_each_column([&](size_t age, const History::Column& column, double left, double right) {
    const double y = graph_y(column.til);
    if (age % 8 < 5) canvas.fill({left, y - 1.5, right, y + 1.5}, Ink::adapted);
  });
}

}  // namespace

double face_height(bool with_graph) { return with_graph ? 364.0 : 216.0; }

void draw_scales(Canvas& canvas, double backdrop_opacity, double history_s) {
  const double height = face_height(history_s > 0.0);
  canvas.darken(backdrop_opacity);
  for (const double x : {1.0, kFaceWidth - 1}) canvas.vertical_line(x, 0, height, 2, Ink::rule);
  for (const double y : {1.0, height - 1}) canvas.horizontal_line(y, 0, kFaceWidth, 2, Ink::rule);
  constexpr TextStyle kName{.size = 20, .widest = 36, .bold = true};
  canvas.text("IL", kTextLeft, kFigureBaseline, kName, Ink::level);
  draw_pointer(canvas, 164, kFigureBaseline - 2);
  canvas.text("TIL", 176, kFigureBaseline, kName, Ink::adapted);
  canvas.text("ILR", 322, kFigureBaseline, kName, Ink::calm);
  draw_bar_scale(canvas);
  draw_gauge_scale(canvas);
  if (history_s > 0.0) draw_graph_scale(canvas, history_s);
}

std::span<const MovingPart> moving_parts(bool with_graph) {
  static constexpr std::array<MovingPart, 4> kParts{{
      {{40, 10, 590, 60}, draw_figures},
      {{kBar.left - 10, kBar.top - 8, kBar.right + 10, kBar.bottom + 2}, draw_bar},
      {{kBanner.left, kGauge.top - 6, kBanner.right, kBanner.bottom}, draw_gauge_and_breaches},
      {{kGraph.left, kGraph.top - 2, kGraph.right, kGraph.bottom + 2}, draw_graph},
  }};
  return std::span(kParts).first(with_graph ? 4 : 3);
}

}  // namespace hdrb
