#include "tool/output_options.h"

#include <algorithm>
#include <filesystem>

#include "report/outputs/output_file.h"

namespace hdrb {
namespace {

bool is_standard_output(const std::string& path) {
  return path == "-" || file_identity(path) == file_identity("/dev/stdout");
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
    if (path == paths.end() || kind.make == nullptr) continue;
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
  parser.add_switch("force", "Allow an output to replace an existing video or log", outputs.force);
  parser.add_switch("strict", "Exit with status 3 if there is any warning", outputs.strict);
  parser.add_switch("quiet", "Print only warnings and errors", outputs.quiet);
}

}  // namespace hdrb
