#include "report/junction_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/number_text.h"
#include "base/terminal_text.h"
#include "base/text.h"
#include "report/phrases.h"

namespace hdrb {
namespace {

constexpr size_t kItemNameColumns = 23;

std::string cue_label(const std::optional<Cue>& cue, uint64_t index) {
  if (!cue) return fmt::format("item {}", index);
  const std::string id = printable(cue->id);
  if (cue->kind == CueKind::break_start)
    return id.empty() ? "the break" : fmt::format("break {}", id);
  if (cue->kind == CueKind::break_end) return "the programme";
  if (id.empty()) return fmt::format("item {}", index);
  return cue->kind == CueKind::period ? fmt::format("period {}", id) : id;
}

std::string junction_row_text(const JunctionRow& row, const Findings& findings) {
  const Junction& junction = *row.junction;
  const std::optional<double> excess_stops = row.excess_stops();
  const std::string to = item_label(*row.to, findings.is_playlist);
  std::string text =
      fmt::format("{} {:>12} {:>10} {:>7} {:>5} {:>7}   {} → {}\n", junction.flagged ? '!' : ' ',
                  short_time_text(junction.utc_ns, junction.position_s),
                  rounded_text(std::exp2(junction.til_before), 3),
                  junction.peak ? stops_text(junction.peak->stops) : "-",
                  junction.peak ? fixed_text(junction.peak->ilr, 2) : "-",
                  excess_stops ? fixed_text(*excess_stops, 1) : "-",
                  shortened(item_label(*row.from, findings.is_playlist), kItemNameColumns),
                  shortened(to, kItemNameColumns));
  const std::string indent(17, ' ');
  if (row.spacers_s > 0.0)
    text += fmt::format("{}across {} of black\n", indent, duration_text(row.spacers_s));
  if (junction.flagged) {
    text += fmt::format("{}flagged: {}\n", indent,
                        remedy_text(junction, shortened(to, 2 * kItemNameColumns)));
  }
  return text;
}

std::string items_table_text(const Findings& findings) {
  std::string text =
      fmt::format("  {:>12} {:>13} {:>6} {:>7}   {}\n", "Item at", "Length", "IL", "cd/m²", "Item");
  for (const Item& item : findings.items) {
    const std::optional<double> il = item.summary->il;
    if (!il) continue;  // it ended as an excerpt began
    text += fmt::format("  {:>12} {:>13} {:>6} {:>7}   {}\n",
                        short_time_text(item.utc_ns, item.position_s),
                        duration_text(to_seconds(item.summary->duration_ns)), fixed_text(*il, 2),
                        rounded_text(std::exp2(*il), 3),
                        shortened(item_label(item, findings.is_playlist), 2 * kItemNameColumns));
  }
  return text + '\n';
}

}  // namespace

std::string item_label(const Item& item, bool is_of_playlist) {
  return is_of_playlist ? printable(item.source) : cue_label(item.cue, item.index);
}

std::string remedy_text(const Junction& junction, std::string_view later_item) {
  if (!junction.trim_stops) return fmt::format("no trim of {} will clear it", later_item);
  return fmt::format("{} {} by {} stops", *junction.trim_stops < 0.0 ? "lower" : "raise",
                     later_item, fixed_text(std::abs(*junction.trim_stops), 1));
}

std::string junction_limit_text(const Findings& findings) {
  std::optional<double> lowest_stops;
  for (const Conditions& conditions : findings.signals) {
    if (!lowest_stops) lowest_stops = jump_limit_stops(conditions.programme.limits);
  }
  if (!lowest_stops) return "the threshold for a jump";
  return fmt::format("your limit of {} {}", rounded_text(*lowest_stops, 9),
                     *lowest_stops == 1.0 ? "stop" : "stops");
}

std::string left_out_items_text(const Findings& findings) {
  if (findings.item_count <= findings.items.size()) return "";
  return fmt::format("This covers the first {} of {} items. The JSON output has them all.",
                     findings.items.size(), findings.item_count);
}

std::string junction_text(const Junction& junction) {
  std::string text = "junction";
  if (junction.cue) {
    text += fmt::format(" at {}", name_of(junction.cue->kind));
    if (!junction.cue->id.empty()) text += fmt::format(" {}", printable(junction.cue->id));
  }
  if (!junction.peak) return text + ": into black or an opening from black";
  text += fmt::format(": {} stops from {}", stops_text(junction.peak->stops),
                      nits_text(std::exp2(junction.til_before)));
  if (!junction.flagged) return text;
  const bool is_break = junction.cue && junction.cue->kind == CueKind::break_start;
  return fmt::format("{}, flagged: {}", text,
                     remedy_text(junction, is_break ? "the break" : "the later item"));
}

std::string junctions_table_text(const Findings& findings) {
  const std::vector<JunctionRow> rows = junction_rows(findings);
  std::string items =
      findings.is_playlist || findings.items.empty() ? "" : items_table_text(findings);
  if (rows.empty()) return items;
  std::string text = fmt::format("  {:>12} {:>10} {:>7} {:>5} {:>7}   {}\n", "Junction at",
                                 "Adapted to", "Peak", "ILR", "Excess", "Items");
  for (const JunctionRow& row : rows) text += junction_row_text(row, findings);
  if (const std::string left_out = left_out_items_text(findings); !left_out.empty())
    text += wrapped("  ", left_out);
  return fmt::format(
      "{}  Adapted to: the eye's level before the junction, in cd/m².\n"
      "  Peak: the largest rise from that level in the next 5 seconds, or fall that is held, in "
      "stops.\n"
      "  Excess: how far a flagged junction (!) goes beyond {}.\n\n{}",
      text, junction_limit_text(findings), items);
}

}  // namespace hdrb
