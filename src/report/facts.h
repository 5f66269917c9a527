// A summary as labelled lines, for the terminal and the page alike. Lines that would say nothing
// are left out.
#pragma once

#include "report/findings.h"

namespace hdrb {

struct Fact {
  std::string label;
  std::string text;
};

// The counts of events. The last two are empty if no limit was set, or no video was missing.
std::string jumps_count_text(const Summary& summary);
std::string breaches_count_text(const Findings& findings);
std::string gaps_count_text(const Summary& summary);

// The signal, the length, the levels and the content light levels.
std::vector<Fact> summary_facts(const Findings& findings);

uint64_t steps_and_ramps(const Summary& summary);

}  // namespace hdrb
