// Where a subcommand's results go.
#pragma once

#include <map>
#include <string>

#include "report/outputs/outputs.h"
#include "tool/option_parser.h"

namespace hdrb {

// The outputs that output_kinds() does not list: one needs GStreamer, and one the running order.
constexpr const char* kPreviewOption = "preview";
constexpr const char* kTrimmedOption = "trimmed";

struct OutputOptions {
  std::map<std::string, std::string> paths;  // by the option's name
  bool force = false;
  bool strict = false;
  bool quiet = false;

  // With each {} in a path replaced by this source's name, without its folder and extension.
  [[nodiscard]] OutputOptions for_source(const std::string& source_name) const;
  [[nodiscard]] bool uses_standard_output() const;
  // Opens each output with a copy of `request`, in which it fills in the path.
  [[nodiscard]] Outputs open(OutputRequest request) const;
};

void add_output_options(OptionParser& parser, Subcommand subcommand, OutputOptions& outputs);

}  // namespace hdrb
