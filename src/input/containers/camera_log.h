// Finds a camera's log curve in a file's metadata. H.273 has no codes for these curves, so such
// files are tagged as SDR, or not at all.
#pragma once

#include <string>
#include <string_view>

namespace hdrb {

// Each gives the curve as the file spells it, or nothing.
std::string log_curve_in_xml(std::string_view text);
std::string log_curve_in_entry(std::string_view key, std::string_view value);

// The usual name, such as "S-Log3" for "s-log3-cine". It is short, and plain ASCII.
std::string log_curve_name(std::string_view spelled);

}  // namespace hdrb
