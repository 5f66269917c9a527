// The hdrbrightness command. docs/command.md is its manual.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <string>

#include "base/text.h"
#include "common/handles.h"
#include "config.h"
#include "input/trace.h"
#include "tool/console.h"
#include "tool/own_plugins.h"
#include "tool/signals.h"
#include "tool/subcommands.h"

namespace hdrb {
namespace {

struct SubcommandEntry {
  std::string_view name;
  const char* operands;
  const char* purpose;
  ExitStatus (*run)(Arguments);
};

constexpr auto kSubcommands = std::to_array<SubcommandEntry>({
    {"scan", "FILE|URL…", "measure videos; the word 'scan' may be left out", run_scan},
    {"report", "LOG…", "report on stored logs, with any limits", run_report},
    {"playlist", "ITEM…", "check the junctions of a running order", run_playlist},
    {"monitor", "URL", "watch a live feed, with logs and metrics", run_monitor},
    {"demo", "FILE", "write a short HDR programme to try it on", run_demo},
});

std::string overview() {
  std::string text = "Measures the brightness of HDR video by ITU-R BT.2163.\n\nUsage:\n";
  for (const SubcommandEntry& subcommand : kSubcommands) {
    text += fmt::format("  hdrbrightness {:29} {}\n",
                        fmt::format("{} {} [OPTION…]", subcommand.name, subcommand.operands),
                        subcommand.purpose);
  }
  return text + R"(  hdrbrightness --version                     show the version

'hdrbrightness SUBCOMMAND --help' lists the options of a subcommand.
Exit status: 0 done, 1 an input or an output failed, 2 wrong usage, 130 or 143 stopped,
  3 done, but one of the --limits was breached, --spec was not met, or --strict met a warning.
)";
}

// A bare word that names no file is more likely a mistyped subcommand.
bool begins_a_scan(const std::string& word) {
  return word.starts_with('-') || word.find_first_of("./:") != std::string::npos ||
         access(word.c_str(), F_OK) == 0;
}

// Under the name of the element that has the same reader.
void trace_the_reader() {
  static GstDebugCategory* category = nullptr;
  GST_DEBUG_CATEGORY_INIT(category, "hdrvideosrc", 0, "Video source on FFmpeg");
  reader_trace = [](const std::string& text) { GST_CAT_INFO(category, "%s", text.c_str()); };
}

ExitStatus run(int argc, char** argv) {
  g_set_prgname("hdrbrightness");
  find_own_plugins();
  GError* raw_error = nullptr;
  gst_init_check(&argc, &argv, &raw_error);
  if (const ErrorPtr error{raw_error}) throw UsageError(error->message);
  catch_signals();
  trace_the_reader();

  const Arguments arguments(argv, argc);
  if (arguments.size() < 2) throw UsageError("name a file to scan, or a subcommand");
  const std::string first = lower_case(arguments[1]);
  const auto* subcommand = std::ranges::find(kSubcommands, first, &SubcommandEntry::name);
  if (subcommand != kSubcommands.end()) return subcommand->run(arguments.subspan(1));
  if (first == "--help" || first == "-h" || first == "help") {
    print(overview());
  } else if (first == "--version") {
    print("hdrbrightness " VERSION "\n");
  } else if (begins_a_scan(arguments[1])) {
    for (const char* word : arguments.subspan(2)) {
      if (first.starts_with("--") &&
          std::ranges::count(kSubcommands, word, &SubcommandEntry::name) > 0)
        throw UsageError(fmt::format("'{}' must come before the options", word));
    }
    return run_scan(arguments);
  } else {
    throw UsageError(fmt::format("'{}' is neither a subcommand nor a file", arguments[1]));
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace hdrb

int main(int argc, char** argv) {
  hdrb::ExitStatus status = hdrb::ExitStatus::failed;
  try {
    status = hdrb::run(argc, argv);
  } catch (const hdrb::UsageError& error) {
    hdrb::say(fmt::format("{}; see 'hdrbrightness --help'", error.what()));
    status = hdrb::ExitStatus::wrong_usage;
  } catch (const std::exception& error) {
    hdrb::say(error.what());
  }
  return hdrb::is_interrupted() ? hdrb::interrupted_exit_status() : static_cast<int>(status);
}
