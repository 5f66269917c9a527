#include "report/summary_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/number_text.h"
#include "base/terminal_text.h"
#include "base/text.h"
#include "programme/adaptation.h"
#include "report/checklist_text.h"
#include "report/facts.h"
#include "report/junction_text.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

constexpr size_t kLabelColumns = 19;
constexpr size_t kEventsShown = 5;

std::string fact_text(const Fact& fact) {
  if (fact.text.empty()) return "";
  return wrapped(fmt::format("  {:{}}", fact.label, kLabelColumns - 2), fact.text);
}

// The first few of `events`, which number `total` in the whole programme.
template <class AnyEvent>
std::string events_text(const std::vector<AnyEvent>& events, uint64_t total,
                        std::string (*describe)(const AnyEvent&), const char* ranking) {
  const auto shown = std::min<uint64_t>({kEventsShown, events.size(), total});
  std::string text;
  for (size_t i = 0; i < shown; ++i) {
    text += wrapped(fmt::format("    {}    ", place_text(events[i])),
                    fmt::format("{} (frame {})", describe(events[i]), events[i].frame));
  }
  if (total > shown) text += fmt::format("    These are the {}; --json lists them all.\n", ranking);
  return text;
}

std::string findings_text(const Findings& findings) {
  const Summary& summary = findings.summary;
  std::string text = fact_text({"Limits", breaches_count_text(findings)});
  text += events_text(findings.worst_breaches, summary.breaches, breach_text, "worst");
  text += fact_text({"Jumps", jumps_count_text(summary)});
  text += events_text(findings.largest_jumps, steps_and_ramps(summary), jump_text, "largest");
  text += fact_text({"Missing video", gaps_count_text(summary)});
  text += events_text(findings.longest_gaps, summary.gaps, gap_text, "longest");
  return text;
}

// One character for each stop.
std::string level_bar(double il, double til) {
  constexpr int kLowestStop = -8;
  constexpr int kStops = 22;
  const auto column = [&](double level) {
    return std::clamp(static_cast<int>(std::lround(level)) - kLowestStop, 0, kStops);
  };
  std::string bar(column(il), '#');
  bar.resize(std::max(column(il), column(til) + 1), ' ');
  bar[column(til)] = '|';
  return bar;
}

// Whether IL stays within half a stop of itself and of TIL, so that every row would look the same.
bool is_steady(const Timeline& timeline) {
  constexpr double kSteadyStops = 0.5;
  const Stretch whole = timeline.coarse(1).front();
  return whole.il_max - whole.il_min < kSteadyStops &&
         whole.ilr_max < image_level_response(kSteadyStops, 0.0) &&
         whole.ilr_min > image_level_response(0.0, kSteadyStops);
}

// Each row shows the brightest or the darkest frame of its stretch: whichever is further from TIL.
std::string timeline_text(const Timeline& timeline) {
  constexpr size_t kRows = 12;
  std::string text = "\n         from      IL    cd/m²     TIL    ILR   # IL, | TIL\n";
  for (const Stretch& stretch : timeline.coarse(kRows)) {
    const bool brighter = stretch.ilr_max - 0.5 >= 0.5 - stretch.ilr_min;
    const double il = brighter ? stretch.il_max : stretch.il_min;
    const std::string start = short_time_text(stretch.utc_ns, stretch.start_s);
    text += fmt::format("{:>13}{:>8}{:>9}{:>8}{:>7}   {}\n", start, fixed_text(il, 2),
                        rounded_text(std::exp2(il), 3), fixed_text(stretch.last_til, 2),
                        fixed_text(brighter ? stretch.ilr_max : stretch.ilr_min, 2),
                        level_bar(il, stretch.last_til));
  }
  return text +
         "  IL is the picture's level in stops, and TIL the level that the eye has adapted to.\n"
         "  ILR is 0.5 when they agree, near 1 when the picture dazzles and near 0 when it is too "
         "dark.\n";
}

std::string table_row(std::string_view outcome, const std::array<std::string, 5>& figures,
                      std::string_view name) {
  constexpr size_t kNameColumns = 42;
  return fmt::format("{:9}{:>10}{:>8}{:>8}{:>12}{:>9}  {}\n", outcome, figures[0], figures[1],
                     figures[2], figures[3], figures[4], shortened(printable(name), kNameColumns));
}

}  // namespace

std::string summary_text(const Findings& findings) {
  std::string text = fmt::format("{}\n\n", shortened(title_text(findings), kTerminalColumns));
  if (findings.checklist) text += checklist_text(*findings.checklist);
  text += junctions_table_text(findings);
  if (findings.summary.frames > 0) text += findings_text(findings) + '\n';
  for (const Fact& fact : summary_facts(findings)) text += fact_text(fact);
  if (findings.summary.frames > 1 && !findings.is_playlist && !is_steady(findings.timeline))
    text += timeline_text(findings.timeline);
  return text;
}

std::string file_table_heading() {
  return table_row("Result", {"Frames", "IL", "MaxCLL", "Steps+ramps", "Breaches"}, "File");
}

std::string checked_file_row(const std::string& name, const Checklist& checklist) {
  if (checklist.is_met()) return fmt::format("{:9}{}\n", "meets", printable(name));
  return fmt::format("{:9}{}: {}\n", "unmet", printable(name), unmet_text(checklist));
}

std::string unchecked_file_row(const std::string& name) {
  return fmt::format("{:9}{}\n", "failed", printable(name));
}

std::string file_table_row(const std::string& name, std::string_view outcome,
                           const Summary* summary) {
  if (summary == nullptr) return table_row(outcome, {"-", "-", "-", "-", "-"}, name);
  return table_row(
      outcome,
      {std::to_string(summary->frames), summary->il ? fixed_text(*summary->il, 2) : "-",
       summary->max_cll ? rounded_text(summary->max_cll->value, 3) : "-",
       std::to_string(steps_and_ramps(*summary)), std::to_string(summary->breaches)},
      name);
}

}  // namespace hdrb
