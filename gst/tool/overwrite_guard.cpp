#include "tool/overwrite_guard.h"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "record/file_contents.h"
#include "record/path_checks.h"
#include "report/m3u_writer.h"
#include "report/outputs/output_file.h"

namespace hdrb {
namespace {

void refuse_destroying(const std::string& option, const std::string& path) {
  const FileContents contents = contents_of(path);
  // Somebody's own running order is never taken for the result of an earlier run.
  if (option == kTrimmedOption && contents != FileContents::nothing) {
    if (is_trimmed_m3u(path)) return;
    throw UsageError(fmt::format(
        "{} exists, and --trimmed did not write it; give --force to overwrite it", path));
  }
  // A preview renames a video that is in its way, and so destroys nothing.
  const char* held = contents == FileContents::log && option != "log" ? "is a log"
                     : contents == FileContents::media && option != kPreviewOption
                         ? "holds video or other data that is not text"
                         : nullptr;
  if (held == nullptr) return;
  throw UsageError(fmt::format(
      "{} {}, and an output would overwrite it; give --force if you mean that", path, held));
}

}  // namespace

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

}  // namespace hdrb
