// hdrbrightness report

#include "engine/setting_text.h"
#include "report/log_set.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/pictures/source_pictures.h"
#include "tool/progress_bar.h"
#include "tool/results.h"
#include "tool/signals.h"

namespace hdrb {

// A live channel's current log is always unfinished, so a partial report still exits with 0.
ExitStatus run_report(Arguments arguments) {
  MeasuringOptions options;
  OutputOptions outputs;
  std::optional<TimeSpec> from;
  std::optional<TimeSpec> to;
  std::optional<std::string> video;
  OptionParser parser(
      "report LOG…",
      "Reports on a log, on the logs of all the parts of a scan, or on the files of "
      "one channel.\nThey may be given in any order.");
  add_specification_option(parser, options);
  add_output_options(parser, kReport, outputs);
  parser.add("from", "TIME",
             "Start at this time: 20:14 or 2026-12-21T20:14 in UTC, or an offset (90s)",
             [&](const std::string& text) { from = parse_time(text); });
  parser.add("to", "TIME", "Stop at this time, written as for --from",
             [&](const std::string& text) { to = parse_time(text); });
  parser.add("source", "FILE", "Take the HTML report's pictures from this video",
             [&](const std::string& name) { video = name; });
  add_programme_options(parser, options);
  const std::optional<std::vector<std::string>> paths = parser.parse(arguments);
  if (!paths) return ExitStatus::done;
  if (paths->empty()) throw UsageError("report needs a log");
  options.join_limits_with_specification();
  if (outputs.quiet) hide_progress_bars();

  const std::optional<Source> source = video ? std::optional(find_source(*video)) : std::nullopt;
  std::vector<std::string> input_paths = source ? source->files() : std::vector<std::string>();
  input_paths.insert(input_paths.end(), paths->begin(), paths->end());
  if (options.specification) input_paths.push_back(options.specification->name);
  refuse_overwriting({outputs}, input_paths);

  LogSet logs(*paths, is_interrupted);
  LogHeader header = logs.header();
  if (header.source.empty()) header.source = paths->front();
  Report report(
      header.source, {},
      outputs.open(
          {"", header, source ? pictures_of_log(*source, header, options) : FetchPictures()}));
  if (options.specification) report.check_against(*options.specification);
  // A log's own limit-hold, thresholds or time constants must not weaken a specification.
  const Fields settings =
      options.specification ? measuring_settings(options.settings()) : options.programme_settings();
  logs.replay(report, {settings, {from, to}});
  return finish_and_print(report, options, outputs);
}

}  // namespace hdrb
