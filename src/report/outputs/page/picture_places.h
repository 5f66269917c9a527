// Which frames the page shows.
#pragma once

#include <optional>
#include <vector>

#include "report/junction_rows.h"

namespace hdrb::page {

// What the viewer saw before it. Nothing for an event at the first frame.
std::optional<Place> place_before(const Jump& jump, const Findings& findings);
std::optional<Place> place_before(const Breach& breach, const Findings& findings);
std::optional<Place> place_before(const JunctionRow& row, const Findings& findings);

// The junctions that have pictures, the worst first.
std::vector<JunctionRow> flagged_rows(const Findings& findings);

// Evenly through the programme.
std::vector<Place> strip_places(const Findings& findings);

// One for each picture on the page, the most important first. A frame may occur several times.
std::vector<Place> picture_places(const Findings& findings);

}  // namespace hdrb::page
