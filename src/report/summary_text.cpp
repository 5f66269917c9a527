#include "report/summary_text.h"

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

std::string right_aligned(const std::string& text, size_t width) {
  return std::string(width - std::min(width, text.size()), ' ') + text;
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

// Each row shows the frame of its stretch that is furthest from adaptation.
std::string course_text(const Timeline& timeline) {
  constexpr size_t kRows = 12;
  std::string text = "         from      IL    cd/m²     TIL    ILR   # IL, | TIL\n";
  for (const Stretch& stretch : timeline.coarse(kRows)) {
    const bool brighter = stretch.ilr_max - 0.5 >= 0.5 - stretch.ilr_min;
    const double il = brighter ? stretch.il_max : stretch.il_min;
    text += right_aligned(time_text(stretch.start_s), 13) + right_aligned(fixed_text(il, 2), 8) +
            right_aligned(rounded_text(std::exp2(il), 3), 9) +
            right_aligned(fixed_text(stretch.last_til, 2), 8) +
            right_aligned(fixed_text(brighter ? stretch.ilr_max : stretch.ilr_min, 2), 7) + "   " +
            level_bar(il, stretch.last_til) + "\n";
  }
  return text +
         "  IL is the picture's level in stops, and TIL the level that the eye has adapted to.\n"
         "  ILR is 0.5 when they agree, near 1 when it dazzles and near 0 when it is too dark.\n\n";
}

}  // namespace

std::string summary_text(const Findings& findings) {
  constexpr size_t kLabelWidth = 17;
  constexpr size_t kJumpsShown = 5;
  std::string text = title_text(findings) + "\n\n";
  if (findings.summary.frames > 0) text += course_text(findings.timeline);
  for (Fact fact : summary_facts(findings)) {
    fact.label.resize(kLabelWidth, ' ');
    text += "  " + fact.label + fact.text + "\n";
  }
  for (size_t i = 0; i < std::min(kJumpsShown, findings.largest_jumps.size()); ++i) {
    const Jump& jump = findings.largest_jumps[i];
    text += "    " + time_text(jump.time_s) + "    " + stops_text(jump.stops) + " stops, " +
            name_of(jump.direction) + " (ILR " + fixed_text(jump.ilr, 2) + ", frame " +
            std::to_string(jump.frame) + ")\n";
  }
  return text;
}

}  // namespace hdrb
