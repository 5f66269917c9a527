// The table of a playlist's junctions.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/sections.h"
#include "report/phrases.h"

namespace hdrb::page {
namespace {

std::pair<double, double> severity(const Junction* junction) {
  return {junction->excess_stops, junction->peak ? std::abs(junction->peak->stops) : 0.0};
}

std::string name_cell(const PlaylistItem& item) {
  return fmt::format(R"(<td class="name">{})", escaped(item_name(item)));
}

std::string junction_row(const Junction& junction, const std::vector<PlaylistItem>& items) {
  const Place& start = items[junction.to].start;
  const bool is_beyond = junction.excess_stops > 0.0;
  return fmt::format("<tr{}>{}{}{}{}{}{}{}\n", is_beyond ? R"( class="beyond")" : "",
                     cell(time_button(start), start.position_s), name_cell(items[junction.to - 1]),
                     name_cell(items[junction.to]), cell(nits_text(std::exp2(junction.til_before))),
                     cell(junction.peak ? stops_text(junction.peak->stops) : "black"),
                     cell(junction.peak ? fixed_text(junction.peak->ilr, 2) : "–"),
                     cell(is_beyond ? fixed_text(junction.excess_stops, 1) : "–"));
}

std::string verdict_text(const Findings& findings, const Junction& worst) {
  const auto beyond = std::ranges::count_if(
      findings.junctions, [](const Junction& any) { return any.excess_stops > 0.0; });
  if (beyond == 0) return "No junction goes beyond the threshold for a jump.";
  const PlaylistItem& item = findings.items[worst.to];
  const std::string where = fmt::format("into {} at {}", item_name(item), place_text(item.start));
  if (beyond == 1)
    return fmt::format("The junction {} goes beyond the threshold for a jump.", where);
  return fmt::format("{} of {} junctions go beyond the threshold for a jump. The worst is {}.",
                     beyond, findings.junctions.size(), where);
}

}  // namespace

std::string junctions_section(const Findings& findings) {
  constexpr size_t kMaxRows = 3000;
  constexpr int kFirstRows = 20;
  if (findings.junctions.empty()) return "";
  std::vector<const Junction*> junctions;
  junctions.reserve(findings.junctions.size());
  for (const Junction& junction : findings.junctions) junctions.push_back(&junction);
  std::ranges::stable_sort(junctions, std::greater<>(), severity);
  const std::string verdict = verdict_text(findings, *junctions.front());
  junctions.resize(std::min(junctions.size(), kMaxRows));
  std::ranges::sort(junctions, {}, &Junction::to);

  std::string rows;
  for (const Junction* junction : junctions) rows += junction_row(*junction, findings.items);
  return fmt::format(
      "<section id=\"junctions\"><h2>Junctions</h2><p>{}</p>{}{}{}</section>", escaped(verdict),
      left_out_note(junctions.size(), findings.junctions.size(), "worst"),
      table({"Time", "From", "To", "Adapted to", "Peak", "ILR", "Excess"}, rows, kFirstRows),
      note("The peak is the largest difference from the level that the eye has adapted to, in "
           "stops, "
           "within 5 seconds of the junction. The excess is how far the peak is beyond the "
           "threshold for a jump."));
}

}  // namespace hdrb::page
