// hdrbrightness scan

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>
#include <utility>

#include "base/secrets.h"
#include "programme/figures.h"
#include "record/log_reader.h"
#include "report/m3u.h"
#include "report/summary_text.h"
#include "tool/console.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/pictures/source_pictures.h"
#include "tool/progress_bar.h"
#include "tool/results.h"
#include "tool/scan/scan.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

struct ScanOptions {
  MeasuringOptions measuring;
  OutputOptions outputs;
  bool false_colour = false;
};

struct FileOutcome {
  ExitStatus status = ExitStatus::failed;
  std::optional<Summary> summary{};
  const char* result = "failed";
  std::optional<Checklist> checklist{};
};

constexpr const char* kFlashingAdvice =
    "this video has flashing that can cause seizures. Take care before "
    "playing it.";

// The Meter writes the log. This stands for it among a report's outputs, so that the scan goes on
// for as long as any of them works.
class LogWatch : public Output {
 public:
  explicit LogWatch(const std::optional<std::string>& fault) : fault_(fault) {}

  std::optional<Warning> on_frame(const FrameResult& /*frame*/) override {
    check();
    return std::nullopt;
  }
  void finish(const Findings& /*findings*/) override { check(); }

 private:
  void check() const {
    if (fault_) throw std::runtime_error(*fault_);
  }

  const std::optional<std::string>& fault_;
};

Part parse_part(const std::string& text) {
  Part part{0, 0};
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, part.index).ptr;
  if (*slash != '/' || std::from_chars(slash + 1, end, part.count).ptr != end || part.index < 1 ||
      part.index > part.count)
    throw UsageError(fmt::format("--part takes K/N, with K from 1 to N, not '{}'", text));
  return part;
}

std::optional<std::vector<std::string>> parse_scan(Arguments arguments, ScanOptions& options) {
  OptionParser parser(
      "scan FILE|URL…",
      "Measures videos. '-' is standard input or output. With several files, {} in an "
      "output's name\nstands for each file's name without its folder and extension.");
  add_specification_option(parser, options.measuring);
  add_stream_option(parser, options.measuring);
  parser.add("part", "K/N", "Measure only part K of N; 'report' joins the parts' logs",
             [&](const std::string& text) { options.measuring.part = parse_part(text); });
  parser.add(kPreviewOption, "FILE", "Write the video with the meters drawn in",
             [&](const std::string& path) { options.outputs.paths[kPreviewOption] = path; });
  parser.add_switch("false-colour", "Paint the preview by luminance", options.false_colour);
  add_output_options(parser, kScan, options.outputs);
  add_meter_options(parser, options.measuring);
  return parser.parse(arguments);
}

void enable_metrics_for_outputs(ScanOptions& options) {
  MeasuringOptions& measuring = options.measuring;
  measuring.properties["shots"] = "true";
  const auto enable = [&](const char* metrics) {
    measuring.properties["metrics"] =
        fmt::format("{}+{}", measuring.property_or("metrics", "none"), metrics);
  };
  if (measuring.specification) enable(kSpecificationMetrics);
  for (const OutputKind& kind : output_kinds()) {
    if (kind.needs_metrics != nullptr && options.outputs.paths.contains(kind.option))
      enable(kind.needs_metrics);
  }
}

// Over a quarter of the screen, whether or not a limit was set, or over the user's own limit.
bool has_flashing(const Findings& findings) {
  const auto is_large = [&](std::string_view field) {
    const std::optional<Extreme>& area = findings.summary.maximum_of(field);
    return area && area->value > 25.0;
  };
  return is_large(kFlashArea) || is_large(kRedFlashArea) ||
         std::ranges::any_of(findings.worst_breaches, is_flash_area, &Breach::field);
}

// For the error about a file that cannot be scanned.
const char* other_subcommand_hint(const Source& source) {
  if (is_log_file(source.path)) return "; a log is for 'hdrbrightness report'";
  return is_m3u_of_items(source.path) ? "; a list of items is for 'hdrbrightness playlist'" : "";
}

FileOutcome scan_file(const std::string& input, const ScanOptions& options,
                      const OutputOptions& outputs) {
  const MeasuringOptions& measuring = options.measuring;
  const Source source = find_source(input);
  refuse_overwriting({outputs}, source.files());  // a file:// URL or a sequence names other paths
  ScanRequest request = scan_request(source, measuring);
  std::optional<std::string> log_fault;
  if (outputs.paths.contains("log")) {
    request.settings.location = outputs.paths.at("log");
    request.source_id = source_id(source);
    request.on_log_failure = [&](const std::string& fault) { log_fault = fault; };
  }
  Outputs opened = outputs.open({"", request.header(), pictures_from(source, measuring)});
  if (request.on_log_failure) opened.push_back(std::make_unique<LogWatch>(log_fault));
  Report report(source.name, measuring.part, std::move(opened));
  if (measuring.specification) report.check_against(*measuring.specification);
  report.on_output_failure([](const std::string& fault) {
    say(fmt::format("{}; the other outputs are still being written", fault));
  });
  std::optional<Preview> preview;
  if (outputs.paths.contains(kPreviewOption))
    preview.emplace(VideoFile{outputs.paths.at(kPreviewOption), outputs.force},
                    options.false_colour);
  try {
    scan(request, report, preview ? &*preview : nullptr);
  } catch (const std::runtime_error& error) {
    const std::string hint = other_subcommand_hint(source);
    if (hint.empty()) throw;
    throw std::runtime_error(error.what() + hint);
  }

  const std::optional<std::string> preview_failure = preview ? preview->finish() : std::nullopt;
  if (preview_failure) say(*preview_failure);
  const ExitStatus status = finish_and_print(report, measuring, outputs);
  const Findings& findings = report.findings();
  if (preview && !preview_failure && has_flashing(findings)) {
    say(fmt::format("{}: warning: {}", outputs.paths.at(kPreviewOption), kFlashingAdvice));
  }
  // A file that is cut short fails its specification, and that is a result like any other.
  if (findings.checklist && measuring.part.count == 1 && !preview_failure)
    return {.status = status, .checklist = findings.checklist};
  if (findings.incomplete) return {ExitStatus::failed, findings.summary, "partial"};
  if (preview_failure) return {ExitStatus::failed, findings.summary};
  return {status, findings.summary,
          findings.summary.breaches > 0 ? "breach"
          : findings.warnings.empty()   ? "done"
                                        : "warning"};
}

// A file that was not checked is worse than one that breached a limit.
ExitStatus worse_of(ExitStatus first, ExitStatus second) {
  return first == ExitStatus::failed || second == ExitStatus::done ? first : second;
}

ExitStatus scan_files(const std::vector<std::string>& inputs, const ScanOptions& options,
                      const std::vector<OutputOptions>& all_outputs) {
  ExitStatus status = ExitStatus::done;
  const bool is_checked = options.measuring.specification && options.measuring.part.count == 1;
  std::string table = is_checked ? "" : file_table_heading();
  for (size_t i = 0; i < inputs.size() && !is_interrupted(); ++i) {
    FileOutcome outcome;
    try {
      outcome = scan_file(inputs[i], options, all_outputs[i]);
      print_summary("\n", options.outputs);
    } catch (const std::runtime_error& error) {
      say(error.what());
    }
    status = worse_of(status, outcome.status);
    const std::string name = without_secrets(inputs[i]);
    if (is_checked) {
      table +=
          outcome.checklist ? checked_file_row(name, *outcome.checklist) : unchecked_file_row(name);
    } else {
      table += file_table_row(name, outcome.result, outcome.summary ? &*outcome.summary : nullptr);
    }
  }
  print_summary(table, options.outputs);
  return status;
}

}  // namespace

ExitStatus run_scan(Arguments arguments) {
  ScanOptions options;
  const std::optional<std::vector<std::string>> inputs = parse_scan(arguments, options);
  if (!inputs) return ExitStatus::done;
  if (inputs->empty()) throw UsageError("scan needs a file or a URL");
  if (options.false_colour && !options.outputs.paths.contains(kPreviewOption))
    throw UsageError("--false-colour needs --preview");
  if (options.measuring.part.count > 1 && options.outputs.paths.contains("st2094-40")) {
    throw UsageError(
        "--st2094-40 needs the whole video; scan the parts with --metrics st2094-40, and then give "
        "--st2094-40 to 'report'");
  }
  options.measuring.join_limits_with_specification();
  enable_metrics_for_outputs(options);
  options.measuring.check_consistency();
  if (options.outputs.quiet) hide_progress_bars();

  for (const auto& [option, path] : options.outputs.paths) {
    if (inputs->size() > 1 && path != "/dev/null" && path.find("{}") == std::string::npos) {
      throw UsageError(
          fmt::format("with several files, the name for --{} needs {{}}, which stands for each "
                      "file's name without its folder and extension",
                      option));
    }
  }
  std::vector<OutputOptions> all_outputs;
  for (const std::string& input : *inputs)
    all_outputs.push_back(options.outputs.for_source(without_secrets(input)));
  std::vector<std::string> read_paths = *inputs;
  if (options.measuring.specification) read_paths.push_back(options.measuring.specification->name);
  refuse_overwriting(all_outputs, read_paths);
  if (inputs->size() > 1) return scan_files(*inputs, options, all_outputs);
  return scan_file(inputs->front(), options, all_outputs.front()).status;
}

}  // namespace hdrb
