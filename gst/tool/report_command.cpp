// hdrbrightness report

#include <fmt/core.h>

#include "record/field_access.h"
#include "report/log_set.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/pictures/source_pictures.h"
#include "tool/progress_bar.h"
#include "tool/results.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

// Pictures of another video would mislead, so the source must be the log's own.
FetchPictures pictures_of_log(const Source& source, const LogHeader& header,
                              MeasuringOptions options) {
  const std::string id = source_id(source);
  if (!id.empty() && !header.source_id.empty() && id != header.source_id) {
    throw std::runtime_error(
        fmt::format("{}: this is not the video that the log was made from", source.name));
  }
  for (const char* name : {"transfer", "matrix", "range", "primaries", "frame-rate", "hlg-peak",
                           "sdr-white", "sdr-black"}) {
    const FieldValue* value = find_field(header.settings, name);
    if (value == nullptr) continue;
    const std::optional<double> number = value_as<double>(*value);
    options.properties[name] =
        number ? fmt::format("{}", *number) : value_as<std::string>(*value).value_or("");
  }
  if (const FieldValue* stream = find_field(header.settings, "stream"))
    options.stream = value_as<int>(*stream).value_or(-1);
  return pictures_from(source, options);
}

}  // namespace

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
  if (outputs.quiet) hide_progress_bars();

  const std::optional<Source> source = video ? std::optional(find_source(*video)) : std::nullopt;
  std::vector<std::string> input_paths = source ? source->files() : std::vector<std::string>();
  input_paths.insert(input_paths.end(), paths->begin(), paths->end());
  refuse_overwriting({outputs}, input_paths);

  LogSet logs(*paths, is_interrupted);
  LogHeader header = logs.header();
  if (header.source.empty()) header.source = paths->front();
  Report report(
      header.source, {},
      outputs.open(
          {"", header, source ? pictures_of_log(*source, header, options) : FetchPictures()}));
  logs.replay(report, {options.programme_settings(), {from, to}});
  return finish_and_print(report, options, outputs);
}

}  // namespace hdrb
