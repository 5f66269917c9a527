// The hdrbrightness command. docs/command.md is its manual.

#include <algorithm>
#include <iostream>

#include "common/measuring_properties.h"
#include "report/log_set.h"
#include "report/outputs/outputs.h"
#include "report/phrases.h"
#include "report/summary_text.h"
#include "tool/console.h"
#include "tool/demo.h"
#include "tool/own_plugins.h"
#include "tool/scan/scan.h"

namespace hdrb {
namespace {

enum ExitStatus { kDone = 0, kFailed = 1, kWrongUsage = 2, kSignalled = 128 };

constexpr const char* kInterrupted = "it was interrupted";

bool is_standard_output(const std::string& path) {
  return path == "-" || same_file(path, "/dev/stdout");
}

void refuse_overwriting(const std::vector<std::string>& input_paths, const Options& options) {
  const auto clash = [](const std::string& first, const std::string& second) {
    return first != "/dev/null" && same_file(first, second);
  };
  std::vector<std::string> earlier;
  for (const std::string& name : options.output_paths()) {
    const std::string path = name == "-" ? "/dev/stdout" : name;
    for (const std::string& input : input_paths) {
      if (clash(path, input == "-" ? "/dev/stdin" : input) &&
          std::filesystem::is_regular_file(path))
        throw UsageError(name + " is the input, and an output would overwrite it");
    }
    if (std::ranges::any_of(earlier, [&](const std::string& other) { return clash(path, other); }))
      throw UsageError("two outputs would both go to " + name);
    earlier.push_back(path);
  }
}

Outputs report_outputs(const Options& options) {
  Outputs outputs;
  if (!options.csv_path.empty()) outputs.push_back(csv_output(options.csv_path));
  if (!options.json_path.empty()) outputs.push_back(json_output(options.json_path));
  if (!options.html_path.empty()) outputs.push_back(html_output(options.html_path));
  return outputs;
}

void print(const std::string& text) {
  OutputFile standard_output("-");
  standard_output.write(text);
  standard_output.commit();
}

void conclude(Report& report, const Options& options) {
  if (caught_signal() != 0) report.mark_incomplete(kInterrupted);
  report.finish();
  const Findings& findings = report.findings();
  if (std::ranges::any_of(options.output_paths(), is_standard_output)) {
    std::cerr << summary_text(findings);
  } else {
    print(summary_text(findings));
  }
  for (const Warning& warning : findings.warnings)
    say(findings.source + ": warning: " + warning_text(warning));
}

ExitStatus run_scan(const Options& options) {
  const Source source = find_source(options.inputs.front());
  refuse_overwriting({source.path}, options);
  Outputs outputs = report_outputs(options);
  if (!options.log_path.empty()) {
    outputs.push_back(
        log_output(options.log_path, {source.name, source_id(source), options.part,
                                      measuring_settings(options.make_meter().get())}));
  }
  Report report(source.name, options.part, std::move(outputs));
  Preview preview(options.video_path);
  scan(source, options, report, options.video_path.empty() ? nullptr : &preview);
  std::exception_ptr failure;  // of one output, which must not cost the others
  try {
    preview.finish();
  } catch (const std::runtime_error&) {
    failure = std::current_exception();
  }
  conclude(report, options);
  if (failure) std::rethrow_exception(failure);
  return report.findings().incomplete ? kFailed : kDone;
}

// An unfinished log is what a live channel has, so reporting on one is no failure.
ExitStatus run_report(const Options& options) {
  refuse_overwriting(options.inputs, options);
  LogSet logs(options.inputs, [] { return caught_signal() != 0; });
  Report report(logs.source().empty() ? options.inputs.front() : logs.source(), {},
                report_outputs(options));
  logs.replay(report);
  conclude(report, options);
  return kDone;
}

ExitStatus run(const Options& options) {
  switch (options.action) {
    case Action::scan: return run_scan(options);
    case Action::report: return run_report(options);
    case Action::demo: write_demo(options.video_path); break;
    case Action::print: print(options.text); break;
  }
  return kDone;
}

}  // namespace
}  // namespace hdrb

int main(int argc, char** argv) {
  int status = hdrb::kFailed;
  try {
    hdrb::find_own_plugins();
    const hdrb::Options options = hdrb::parse_options(argc, argv);
    hdrb::catch_signals();
    status = hdrb::run(options);
  } catch (const hdrb::UsageError& error) {
    hdrb::say(std::string(error.what()) + "; see 'hdrbrightness --help'");
    status = hdrb::kWrongUsage;
  } catch (const std::exception& error) {
    hdrb::say(error.what());
  }
  return hdrb::caught_signal() != 0 ? hdrb::kSignalled + hdrb::caught_signal() : status;
}
