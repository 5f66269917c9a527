#include "report/outputs/page/chart_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "programme/adaptation.h"
#include "record/json.h"
#include "record/timecode.h"
#include "report/outputs/page/markup.h"

namespace hdrb::page {
namespace {

std::string json_script(std::string_view id, const FieldValue& value) {
  std::string json;
  for (const char character : json_text(value)) {
    // Without "<", a user's text cannot end the element.
    character == '<' ? json.append("\\u003c") : json.append(1, character);
  }
  return fmt::format("<script id=\"{}\" type=\"application/json\">{}</script>\n", id, json);
}

// The digits hhmmssfff, then 1, or 2 for drop-frame. It is 0 without timecode.
double timecode_number(const Stretch& stretch) {
  const std::optional<Timecode> timecode =
      stretch.timecode.empty() ? std::nullopt : parse_timecode(stretch.timecode);
  if (!timecode) return 0.0;
  return timecode->hours * 1e8 + timecode->minutes * 1e6 + timecode->seconds * 1e4 +
         timecode->frames * 10.0 + (timecode->drop_frame ? 2 : 1);
}

double utc_ms(const Stretch& stretch) {
  const uint64_t whole_ms = stretch.utc_ns != kNoTime ? stretch.utc_ns / 1'000'000 : 0;
  return static_cast<double>(whole_ms);
}

// A whole number for each stretch. Measures are in thousandths.
struct Series {
  const char* name;
  double (*value)(const Stretch&);
};

constexpr auto kSeries = std::to_array<Series>({
    {"start", [](const Stretch& any) { return 1e3 * any.start_s; }},
    {"gapBefore", [](const Stretch& any) { return 1e3 * any.gap_before_s; }},
    {"ilMin", [](const Stretch& any) { return 1e3 * any.il_min; }},
    {"ilMax", [](const Stretch& any) { return 1e3 * any.il_max; }},
    {"til", [](const Stretch& any) { return 1e3 * any.last_til; }},
    {"ilrMin", [](const Stretch& any) { return 1e3 * any.ilr_min; }},
    {"ilrMax", [](const Stretch& any) { return 1e3 * any.ilr_max; }},
    {"firstFrame", [](const Stretch& any) { return static_cast<double>(any.first_frame); }},
    {"frames", [](const Stretch& any) { return static_cast<double>(any.frames); }},
    {"missing", [](const Stretch& any) { return static_cast<double>(any.missing_frames); }},
    {"timecode", timecode_number},
    {"utc", utc_ms},
});

// Each is the difference from the one before, and zeros at the end are left off, which keeps the
// page small.
List differences(const Timeline& timeline, const Series& series) {
  List list;
  double before = 0.0;
  size_t zeros = 0;
  for (const Stretch& stretch : timeline.stretches()) {
    const double now = std::round(series.value(stretch));
    const double difference = now - std::exchange(before, now);
    if (difference == 0.0) {
      ++zeros;
      continue;
    }
    for (; zeros > 0; --zeros) list.items.emplace_back("", 0);
    if (std::abs(difference) <= std::numeric_limits<int>::max()) {
      list.items.emplace_back("", static_cast<int>(difference));
    } else {
      list.items.emplace_back("", difference);
    }
  }
  return list;
}

// A limit on another field has no axis in the chart, and shows only in its breaches.
void add_limit_lines(std::string_view field, double bound, List& lines) {
  const auto add = [&](const char* axis, double value, const char* sign = "") {
    const Field line("", Fields{{"axis", std::string(axis)},
                                {"value", value},
                                {"label", fmt::format("{} {}{}", field, sign, bound)}});
    if (std::ranges::count(lines.items, line) == 0) lines.items.push_back(line);
  };
  if (field == "mean-luminance" && bound > 0.0) add("level", std::log2(bound));
  if (field == "il" || field == "til") add("level", bound);
  if (field == "ilr") add("response", bound);
  if (field == kJumpLimit) {
    add("response", image_level_response(bound, 0.0), "+");
    add("response", image_level_response(0.0, bound), "−");
  }
}

List limit_lines(const Findings& findings) {
  List lines;
  for (const Conditions& conditions : findings.signals) {
    for (const Limit& limit : conditions.programme.limits) {
      if (limit.low) add_limit_lines(limit.field, *limit.low, lines);
      if (limit.high) add_limit_lines(limit.field, *limit.high, lines);
    }
  }
  return lines;
}

// Times are to the millisecond, as in the series.
double rounded_s(double time_s) { return std::round(time_s * 1e3) / 1e3; }

Fields jump_mark(const Jump& jump) {
  return {{"time", rounded_s(jump.position_s)},
          {"brighter", jump.direction == JumpDirection::brighter},
          {"isStepOrRamp", is_step_or_ramp(jump.kind)}};
}

Fields breach_span(const Breach& breach) {
  return {{"from", rounded_s(breach.position_s)},
          {"length", rounded_s(breach.duration_s)},
          {"field", breach.field}};
}

List item_spans(const Findings& findings) {
  List spans = list_of(findings.items, [&](const Item& item) {
    return Fields{{"from", rounded_s(item.position_s)}, {"name", item_name(item, findings)}};
  });
  // The last that was kept would otherwise seem to last to the end.
  if (findings.item_count > findings.items.size())
    std::get<Fields>(spans.items.back().value).back().value = std::string("further items");
  return spans;
}

Fields level_bin(const std::pair<const int, double>& level) {
  return {{"stops", static_cast<double>(level.first) / Timeline::kLevelsPerStop},
          {"seconds", level.second}};
}

}  // namespace

std::string chart_data(const Findings& findings) {
  const Timeline& timeline = findings.timeline;
  const JumpThresholds thresholds =
      findings.signals.empty() ? JumpThresholds{} : findings.signals[0].programme.thresholds;
  std::string html =
      json_script("data", Fields{{"points", uint64_t{timeline.stretches().size()}},
                                 {"end", timeline.end_s()},
                                 {"ilrHigh", thresholds.ilr_high},
                                 {"ilrLow", thresholds.ilr_low},
                                 {"limits", limit_lines(findings)},
                                 {"jumps", list_of(findings.largest_jumps, jump_mark)},
                                 {"breaches", list_of(findings.worst_breaches, breach_span)},
                                 {"items", item_spans(findings)},
                                 {"levelStep", 1.0 / Timeline::kLevelsPerStop},
                                 {"levels", list_of(timeline.seconds_at_level(), level_bin)}});
  // One at a time, since a series takes far more memory as fields than as text.
  for (const Series& series : kSeries)
    html += json_script(fmt::format("series-{}", series.name), differences(timeline, series));
  return html;
}

}  // namespace hdrb::page
