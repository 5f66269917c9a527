// Results in words, for the terminal, the page and the EDL alike.
#pragma once

#include "report/findings.h"

namespace hdrb {

// Valid UTF-8 on one line: control characters are spelled out, as in \x1b.
std::string printable(std::string_view text);

// The source's name, and the part if it is one.
std::string title_text(const Findings& findings);
std::string part_text(Part part);
// With the options that correct it.
std::string warning_text(const Warning& warning);
std::string signal_text(const Conditions& conditions);

// As "1 jump" or "2 jumps".
std::string count_text(uint64_t count, std::string_view one, std::string_view several);
// As "a, b and c".
std::string listed_text(std::vector<std::string> things);
std::string nits_text(double nits);
// As "IL 6.32 (80.1 cd/m²)".
std::string level_text(double il);
// As "+6.2".
std::string stops_text(double stops);
std::string time_text(double time_s);
// For a table: the time of day for a live source, and otherwise the time in the stream.
std::string short_time_text(uint64_t utc_ns, double position_s);
// As "0.04 s", or as a clock time from a minute up.
std::string duration_text(double duration_s);
// UTC for a live source, and otherwise the time in the stream. Timecode follows if there is any.
std::string place_text(const Place& place);

// What happened, without when.
std::string jump_text(const Jump& jump);
std::string breach_text(const Breach& breach);
std::string gap_text(const Gap& gap);

}  // namespace hdrb
