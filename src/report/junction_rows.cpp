#include "report/junction_rows.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace hdrb {

std::optional<double> JunctionRow::excess_stops() const {
  if (!junction->flagged || !junction->peak) return std::nullopt;
  return std::max(0.0, std::abs(junction->peak->stops) - junction->limit_stops);
}

std::vector<JunctionRow> junction_rows(const Findings& findings) {
  std::vector<JunctionRow> rows;
  for (const Junction& junction : findings.junctions) {
    const Item& to = findings.items.at(junction.item);
    if (to.is_spacer) continue;
    size_t from = junction.item - 1;
    double spacers_s = 0.0;
    for (; from > 0 && findings.items[from].is_spacer; --from)
      spacers_s += to_seconds(findings.items[from].summary->duration_ns);
    rows.push_back({&junction, &findings.items[from], &to, spacers_s});
  }
  return rows;
}

std::vector<JunctionRow> worst_first(std::vector<JunctionRow> rows) {
  std::ranges::stable_sort(rows, std::greater<>(), [](const JunctionRow& row) {
    const Junction& junction = *row.junction;
    return std::pair(junction.flagged, junction.peak ? std::abs(junction.peak->stops) : 0.0);
  });
  return rows;
}

}  // namespace hdrb
