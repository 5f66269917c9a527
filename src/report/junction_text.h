// Items and junctions in words.
#pragma once

#include <string>
#include <string_view>

#include "report/junction_rows.h"

namespace hdrb {

// A playlist item's file, or else what its cue says, as in "break 4021". It is printable.
std::string item_label(const Item& item, bool is_of_playlist);
// As "lower advert.mp4 by 2.1 stops", or that no trim will do. For a flagged junction.
std::string remedy_text(const Junction& junction, std::string_view later_item);
// What the peak is measured against, as "the limit of 4 stops".
std::string junction_limit_text(const Findings& findings);
// Nothing unless there were more items than the findings keep.
std::string left_out_items_text(const Findings& findings);

// One junction by itself, without its time.
std::string junction_text(const Junction& junction);
// For the terminal. Empty if there are no junctions.
std::string junctions_table_text(const Findings& findings);

}  // namespace hdrb
