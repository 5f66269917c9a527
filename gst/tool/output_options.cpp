#include "tool/output_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "record/keep_file.h"
#include "report/outputs/file_contents.h"
#include "report/outputs/output_file.h"
#include "report/phrases.h"
#include "report/summary_text.h"
#include "tool/console.h"

namespace hdrb {
namespace {

bool is_standard_output(const std::string& path) {
  return path == "-" || file_identity(path) == file_identity("/dev/stdout");
}

void refuse_destroying(const std::string& option, const std::string& path) {
  const FileContents contents = contents_of(path);
  // A preview moves another video aside, and so destroys nothing.
  const char* held = contents == FileContents::log && option != "log" ? "is a log"
                     : contents == FileContents::media && option != kPreviewOption
                         ? "holds video or other data that is not text"
                         : nullptr;
  if (held == nullptr) return;
  throw UsageError(fmt::format(
      "{} {}, and an output would overwrite it; give --force if you mean that", path, held));
}

}  // namespace

OutputOptions OutputOptions::for_source(const std::string& source_name) const {
  const std::string stem = source_name == "-" ? "stdin" : std::filesystem::path(source_name).stem();
  OutputOptions named = *this;
  for (auto& [option, path] : named.paths) {
    for (size_t at = path.find("{}"); at != std::string::npos;
         at = path.find("{}", at + stem.size()))
      path.replace(at, 2, stem);
  }
  return named;
}

bool OutputOptions::uses_standard_output() const {
  return std::ranges::any_of(paths,
                             [](const auto& entry) { return is_standard_output(entry.second); });
}

Outputs OutputOptions::open(OutputRequest request) const {
  Outputs outputs;
  for (const OutputKind& kind : output_kinds()) {
    const auto path = paths.find(kind.option);
    if (path == paths.end()) continue;
    request.path = path->second;
    outputs.push_back(kind.make(request));
  }
  return outputs;
}

void add_output_options(OptionParser& parser, Subcommand subcommand, OutputOptions& outputs) {
  for (const OutputKind& kind : output_kinds()) {
    if ((kind.subcommands & subcommand) == 0) continue;
    parser.add(kind.option, "FILE", kind.help,
               [&outputs, &kind](const std::string& path) { outputs.paths[kind.option] = path; });
  }
  parser.add_switch("force", "Let an output replace a video or a log", outputs.force);
  parser.add_switch("strict", "Exit with status 3 if there is any warning", outputs.strict);
  parser.add_switch("quiet", "Print only warnings and errors", outputs.quiet);
}

void refuse_overwriting(const std::vector<OutputOptions>& all_outputs,
                        const std::vector<std::string>& input_paths) {
  std::set<std::string> inputs;
  for (const std::string& path : input_paths)
    inputs.insert(file_identity(path == "-" ? "/dev/stdin" : path));
  std::set<std::string> earlier;
  for (const OutputOptions& outputs : all_outputs) {
    for (const auto& [option, name] : outputs.paths) {
      if (name == "/dev/null") continue;
      const std::string path = name == "-" ? "/dev/stdout" : name;
      const std::string identity = file_identity(path);
      std::error_code unreadable;
      if (inputs.contains(identity) && std::filesystem::is_regular_file(path, unreadable))
        throw UsageError(fmt::format("{} is the input, and an output would overwrite it", name));
      if (!earlier.insert(identity).second)
        throw UsageError(fmt::format("two outputs would both go to {}", name));
      if (!outputs.force && !names_a_descriptor(name)) refuse_destroying(option, name);
    }
  }
}

void print_for_people(const std::string& text, const OutputOptions& outputs) {
  if (outputs.quiet) return;
  outputs.uses_standard_output() ? print_to_standard_error(text) : print(text);
}

ExitStatus finish_and_print(Report& report, const Options& options, const OutputOptions& outputs) {
  if (caught_signal() != 0) report.mark_incomplete("it was interrupted");
  report.finish();
  const Findings& findings = report.findings();
  print_for_people(summary_text(findings), outputs);
  for (const Warning& warning : findings.warnings)
    say(fmt::format("{}: warning: {}", findings.source, warning_text(warning)));
  // A log's own limits are shown, but only those on this command line decide the status.
  const bool is_breached = options.properties.contains("limits") && findings.summary.breaches > 0;
  return is_breached || (outputs.strict && !findings.warnings.empty()) ? ExitStatus::flagged
                                                                       : ExitStatus::done;
}

}  // namespace hdrb
