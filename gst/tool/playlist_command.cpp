// hdrbrightness playlist

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "record/log_reader.h"
#include "report/log_set.h"
#include "report/m3u.h"
#include "report/phrases.h"
#include "report/playlist.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/progress_bar.h"
#include "tool/results.h"
#include "tool/scan/scan.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

void play_item(const std::string& item, const MeasuringOptions& options, Playlist& playlist) {
  const bool is_log = is_log_file(item);
  const Source source = is_log ? Source() : find_source(item);
  const std::string& name = is_log ? item : source.name;
  Outputs into_playlist;
  into_playlist.push_back(playlist.next_item(name));
  Report report(name, {}, std::move(into_playlist));
  if (is_log) {
    // The schedule's limits replace those in the log.
    LogSet({item}, is_interrupted).replay(report, {.settings = {{"limits", std::string()}}});
  } else {
    scan(source, options, report, nullptr);
  }
  if (!is_interrupted()) report.finish();
}

}  // namespace

ExitStatus run_playlist(Arguments arguments) {
  MeasuringOptions options;
  OutputOptions outputs;
  OptionParser parser("playlist ITEM…",
                      "Checks the junctions of a running order. The items are logs or videos, or "
                      "one M3U file of them.\nOptions such as --transfer apply to the videos, and "
                      "cannot change a log.");
  add_output_options(parser, kPlaylist, outputs);
  add_meter_options(parser, options);
  const std::optional<std::vector<std::string>> operands = parser.parse(arguments);
  if (!operands) return ExitStatus::done;
  if (operands->empty()) throw UsageError("playlist needs videos, logs or an M3U file");
  options.properties["shots"] = "true";  // as scan does, so that videos and their logs agree
  options.check_consistency();
  if (outputs.quiet) hide_progress_bars();

  const bool is_m3u = operands->size() == 1 && is_m3u_of_items(operands->front());
  const std::vector<std::string> items = is_m3u ? read_m3u(operands->front()) : *operands;
  // This also reports a missing item now, rather than after hours of scanning.
  std::vector<std::string> input_paths = *operands;
  for (const std::string& item : items)
    std::ranges::copy(find_source(item).files(), std::back_inserter(input_paths));
  refuse_overwriting({outputs}, input_paths);

  const std::string name =
      is_m3u ? operands->front()
             : fmt::format("Playlist of {}", count_text(items.size(), "item", "items"));
  Report schedule(name, {}, outputs.open({"", {name}}));
  ProgrammeSettings settings;
  apply_programme_settings(options.programme_settings(), settings);
  Playlist playlist(schedule, settings);
  for (size_t i = 0; i < items.size() && !is_interrupted(); ++i)
    play_item(items[i], options, playlist);
  playlist.finish();
  return finish_and_print(schedule, options, outputs);
}

}  // namespace hdrb
