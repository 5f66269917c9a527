// Results for the terminal, in 100 columns.
#pragma once

#include "report/findings.h"

namespace hdrb {

// A screenful: the findings, the programme's figures, and a table of its levels over time.
std::string summary_text(const Findings& findings);

// The table that ends a scan of several files. `summary` is null for a file that failed.
std::string file_table_heading();
std::string file_table_row(const std::string& name, std::string_view outcome,
                           const Summary* summary);

}  // namespace hdrb
