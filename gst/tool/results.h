// How scan, report and playlist end: with a summary, warnings and an exit status.
#pragma once

#include <string>

#include "report/report.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"

namespace hdrb {

// Finishes the report, and prints its summary and its warnings. Returns `flagged` for a breach, a
// specification that is not met, or a warning under --strict, and otherwise `done`.
ExitStatus finish_and_print(Report& report, const MeasuringOptions& options,
                            const OutputOptions& outputs);

// Prints on standard output, or on standard error if an output goes to standard output. It prints
// nothing under --quiet.
void print_summary(const std::string& text, const OutputOptions& outputs);

}  // namespace hdrb
