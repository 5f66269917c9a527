#include "tool/results.h"

#include <fmt/format.h>

#include "report/phrases.h"
#include "report/summary_text.h"
#include "tool/console.h"
#include "tool/signals.h"

namespace hdrb {

void print_summary(const std::string& text, const OutputOptions& outputs) {
  if (outputs.quiet) return;
  outputs.uses_standard_output() ? print_to_standard_error(text) : print(text);
}

ExitStatus finish_and_print(Report& report, const MeasuringOptions& options,
                            const OutputOptions& outputs) {
  if (is_interrupted()) report.mark_incomplete("it was interrupted");
  report.finish();
  const Findings& findings = report.findings();
  print_summary(summary_text(findings), outputs);
  for (const Warning& warning : findings.warnings)
    say(fmt::format("{}: warning: {}", findings.source, warning_text(warning)));
  // A log's own limits are shown, but only those on this command line decide the status.
  const bool is_breached = options.properties.contains("limits") && findings.summary.breaches > 0;
  const bool is_unmet = findings.checklist && !findings.checklist->is_met();
  return is_breached || is_unmet || (outputs.strict && !findings.warnings.empty())
             ? ExitStatus::flagged
             : ExitStatus::done;
}

}  // namespace hdrb
