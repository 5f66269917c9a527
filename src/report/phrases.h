// Findings in words, for the terminal and the page alike.
#pragma once

#include "report/report.h"

namespace hdrb {

// Valid UTF-8 on one line: control characters are spelled out, as in \x1b.
std::string printable(std::string_view text);

struct Fact {
  std::string label;
  std::string text;
};
std::vector<Fact> summary_facts(const Findings& findings);

// The source's name, and the part if it is one.
std::string title_text(const Findings& findings);
// With the options that correct it.
std::string warning_text(const Warning& warning);
std::string nits_text(double nits);
std::string time_text(double time_s);
// With its sign.
std::string stops_text(double stops);

}  // namespace hdrb
