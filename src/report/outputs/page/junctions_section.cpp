// The junctions of a playlist, or of a stream with cues, and its items.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "programme/junctions.h"
#include "report/junction_text.h"
#include "report/outputs/page/markup.h"
#include "report/outputs/page/picture_places.h"
#include "report/outputs/page/sections.h"
#include "report/phrases.h"

namespace hdrb::page {
namespace {

constexpr size_t kMaxItemRows = 3000;
constexpr int kFirstItemRows = 20;

std::string name_cell(const Item& item, const Findings& findings, std::string_view remark = "") {
  return fmt::format(R"(<td class="name">{}{})", escaped(item_name(item, findings)),
                     remark.empty() ? "" : fmt::format("<small>{}</small>", escaped(remark)));
}

std::string trim_cell(const Junction& junction) {
  if (!junction.flagged) return empty_cell();
  // No trim will do, which is worse than the largest.
  if (!junction.trim_stops) return cell("none", 2 * kLargestTrimStops);
  return cell(stops_text(*junction.trim_stops), std::abs(*junction.trim_stops));
}

std::string junction_row(const JunctionRow& row, const Findings& findings) {
  const Junction& junction = *row.junction;
  const std::optional<Junction::Peak>& peak = junction.peak;
  const std::optional<double> excess_stops = row.excess_stops();
  const std::string black =
      row.spacers_s > 0.0 ? fmt::format("then {} of black", duration_text(row.spacers_s)) : "";
  return fmt::format(
      "<tr{}>{}{}{}{}{}{}{}{}{}\n", junction.flagged ? R"( class="flagged")" : "",
      cell(time_button(junction), junction.position_s), name_cell(*row.from, findings, black),
      name_cell(*row.to, findings), number_cell(std::exp2(junction.til_before)),
      peak ? cell(stops_text(peak->stops), std::abs(peak->stops)) : empty_cell(),
      peak ? cell(fixed_text(peak->ilr, 2), peak->ilr) : empty_cell(),
      excess_stops ? cell(fixed_text(*excess_stops, 1), *excess_stops) : empty_cell(),
      trim_cell(junction), junction.flagged ? cell("flagged", 1.0) : empty_cell());
}

std::string verdict_text(const std::vector<JunctionRow>& rows, const Findings& findings) {
  const auto flagged =
      std::ranges::count_if(rows, [](const JunctionRow& row) { return row.junction->flagged; });
  const std::string limit = junction_limit_text(findings);
  if (flagged == 0) return fmt::format("No junction is flagged for going beyond {}.", limit);
  return fmt::format("{} of {} {} flagged for going beyond {}.", flagged,
                     count_text(rows.size(), "junction", "junctions"), flagged == 1 ? "is" : "are",
                     limit);
}

std::string junction_card(const JunctionRow& row, const Findings& findings,
                          const PictureSet& pictures) {
  const Junction& junction = *row.junction;
  const Junction::Peak& peak = junction.peak.value();
  const std::string to = item_name(*row.to, findings);
  std::string remedy = remedy_text(junction, to) + '.';
  remedy.front() = static_cast<char>(remedy.front() - 'a' + 'A');
  return fmt::format("<li><b>{} stops, into {}</b><p>{} from {}</p>{}<p>{}</p>\n",
                     stops_text(peak.stops), escaped(to), time_button(junction),
                     escaped(item_name(*row.from, findings)),
                     figure_pair(figure(pictures, place_before(row, findings), "Before"),
                                 figure(pictures, peak.place, "Peak")),
                     escaped(remedy));
}

std::string flagged_cards(const Findings& findings, const PictureSet& pictures) {
  std::string cards;
  for (const JunctionRow& row : flagged_rows(findings))
    cards += junction_card(row, findings, pictures);
  if (cards.empty()) return "";
  return fmt::format("<div class=\"groups\"><div><ol data-first=\"6\">\n{}</ol></div></div>\n",
                     cards);
}

std::string item_row(const Item& item, const Findings& findings) {
  const Summary& summary = *item.summary;
  const double length_s = to_seconds(summary.duration_ns);
  return fmt::format("<tr>{}{}{}{}{}{}{}\n", cell(time_button(item), item.position_s),
                     name_cell(item, findings), cell(duration_text(length_s), length_s),
                     summary.il ? cell(fixed_text(*summary.il, 2), *summary.il) : empty_cell(),
                     number_cell(summary.mean_nits),
                     summary.max_cll ? number_cell(summary.max_cll->value) : empty_cell(),
                     !findings.is_playlist ? ""
                     : item.gain_stops == 0.0
                         ? empty_cell()
                         : cell(fmt::format("{:+}", item.gain_stops), item.gain_stops));
}

}  // namespace

std::string junctions_section(const Findings& findings, const PictureSet& pictures) {
  const std::vector<JunctionRow> all = junction_rows(findings);
  if (all.empty()) return "";
  std::vector<JunctionRow> shown = worst_first(all);
  shown.resize(std::min(shown.size(), kMaxItemRows));
  std::ranges::sort(shown, {}, [](const JunctionRow& row) { return row.junction->item; });

  std::string rows;
  for (const JunctionRow& row : shown) rows += junction_row(row, findings);
  return fmt::format(
      "<section id=\"junctions\"><h2>Junctions</h2><p>{}</p>{}{}{}{}{}</section>",
      escaped(verdict_text(all, findings)), flagged_cards(findings, pictures),
      note(left_out_items_text(findings)), left_out_note(shown.size(), all.size(), "worst"),
      table({"Time", "From", "To", "Adapted to (cd/m²)", "Peak (stops)", "ILR", "Excess (stops)",
             "Trim (stops)", "Verdict"},
            rows, kFirstItemRows),
      note(fmt::format("The peak is the largest rise from the level that the eye has adapted to, "
                       "or fall that is held, within 5 seconds of the junction. The excess is how "
                       "far a flagged junction goes beyond {}. The trim is the smallest change to "
                       "the later item that clears it.",
                       junction_limit_text(findings))));
}

std::string items_section(const Findings& findings) {
  if (findings.items.empty()) return "";
  const size_t count = std::min(findings.items.size(), kMaxItemRows);
  std::string rows;
  for (size_t i = 0; i < count; ++i) rows += item_row(findings.items[i], findings);
  std::vector<std::string_view> headings{"Start",      "Item",         "Length",
                                         "IL (stops)", "Mean (cd/m²)", "MaxCLL (cd/m²)"};
  if (findings.is_playlist) headings.emplace_back("Gain (stops)");
  return fmt::format("<section id=\"items\"><h2>Items</h2>{}{}</section>",
                     left_out_note(count, findings.item_count, "first"),
                     table(headings, rows, kFirstItemRows));
}

}  // namespace hdrb::page
