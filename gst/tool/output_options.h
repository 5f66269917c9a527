// Where a subcommand's results go, and the guard against destroying a file with them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "report/outputs/outputs.h"
#include "report/report.h"
#include "tool/options.h"

namespace hdrb {

// The one output that is not in the table, since it needs GStreamer.
constexpr const char* kPreviewOption = "preview";

struct OutputOptions {
  std::map<std::string, std::string> paths;  // by the option's name
  bool force = false;
  bool strict = false;
  bool quiet = false;

  // With each {} in a path replaced by the stem of this source's name.
  [[nodiscard]] OutputOptions for_source(const std::string& source_name) const;
  [[nodiscard]] bool uses_standard_output() const;
  // `request` holds all but the path.
  [[nodiscard]] Outputs open(OutputRequest request) const;
};

void add_output_options(OptionParser& parser, Subcommand subcommand, OutputOptions& outputs);

// Throws UsageError if an output is an input or another output. Without `force`, it also refuses
// to put text over media, or anything but a log over a log.
void refuse_overwriting(const std::vector<OutputOptions>& all_outputs,
                        const std::vector<std::string>& input_paths);

// Finishes the report, and prints its summary and its warnings. Returns the exit status for work
// that is done.
ExitStatus finish_and_print(Report& report, const Options& options, const OutputOptions& outputs);

// Prints on standard output, or on standard error if an output has taken that.
void print_for_people(const std::string& text, const OutputOptions& outputs);

}  // namespace hdrb
