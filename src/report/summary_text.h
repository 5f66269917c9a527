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
// With a specification, that table has only these rows. The second is for a file that failed.
std::string checked_file_row(const std::string& name, const Checklist& checklist);
std::string unchecked_file_row(const std::string& name);

}  // namespace hdrb
