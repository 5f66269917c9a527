// Junctions as people see them: one row between two items, across any black between.
#pragma once

#include <optional>
#include <vector>

#include "report/findings.h"

namespace hdrb {

struct JunctionRow {
  const Junction* junction;
  const Item* from;
  const Item* to;
  double spacers_s;  // the length of the black items between them

  // How far the peak is beyond the user's limit, if the junction is flagged.
  [[nodiscard]] std::optional<double> excess_stops() const;
};

std::vector<JunctionRow> junction_rows(const Findings& findings);
// Flagged junctions first, and then by the size of the peak.
std::vector<JunctionRow> worst_first(std::vector<JunctionRow> rows);

}  // namespace hdrb
