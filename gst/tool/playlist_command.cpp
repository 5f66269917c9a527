// hdrbrightness playlist

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <memory>
#include <utility>

#include "base/text.h"
#include "engine/setting_text.h"
#include "programme/figures.h"
#include "programme/tolerance.h"
#include "record/log_reader.h"
#include "report/log_set.h"
#include "report/m3u_writer.h"
#include "report/outputs/output_file.h"
#include "report/phrases.h"
#include "report/playlist.h"
#include "report/unapplied_options.h"
#include "tool/console.h"
#include "tool/measuring_options.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/pictures/playlist_pictures.h"
#include "tool/progress_bar.h"
#include "tool/results.h"
#include "tool/scan/scan.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

RunningOrder running_order_of(const std::vector<std::string>& operands) {
  if (operands.size() == 1 && is_m3u_of_items(operands.front())) return read_m3u(operands.front());
  RunningOrder order;
  for (const std::string& operand : operands) order.entries.push_back({operand});
  return order;
}

// This also reports a missing item now, rather than after hours of scanning.
std::vector<std::string> input_paths_of(RunningOrder& order, bool will_be_written) {
  std::vector<std::string> paths{order.path};
  for (PlaylistEntry& entry : order.entries) {
    const Source source = find_source(entry.path);
    paths.push_back(entry.path);
    std::ranges::copy(source.files(), std::back_inserter(paths));
    if (!will_be_written || !order.path.empty()) continue;
    if (source.path.empty()) {
      throw UsageError(fmt::format(
          "--trimmed writes an M3U file, which may name only files, and {} is none", source.name));
    }
    if (lower_case(entry.path).starts_with("file:")) entry.path = source.path;
  }
  return paths;
}

Fields settings_given(const MeasuringOptions& options) {
  Fields settings = measuring_settings(options.settings());
  std::erase_if(settings, [&](const Field& any) { return !options.properties.contains(any.name); });
  return settings;
}

// Those that change the light of a video, each as "--sdr-white=203".
std::vector<std::string> light_options(const MeasuringOptions& options) {
  std::vector<std::string> given;
  for (const Field& setting : settings_given(options)) {
    const std::string& name = setting.name;
    if (is_programme_setting(name) || name == "shots" || name == "metrics" || name == "power" ||
        name == "percentiles")
      continue;
    given.push_back(fmt::format("--{}={}", name, option_value_text(&setting.value)));
  }
  return given;
}

// The gains would seem wrong if the videos were measured in another way.
void warn_of_other_options(const RunningOrder& order, const std::vector<std::string>& given,
                           Report& schedule) {
  if (std::ranges::all_of(order.entries, is_log_file, &PlaylistEntry::path)) return;
  for (const std::string& option : order.gain_options) {
    if (std::ranges::count(given, option) > 0) continue;
    schedule.warn({fmt::format(
        "The playlist's gains were found with {}, so give that option again.", option)});
  }
}

void play_item(const PlaylistEntry& entry, const MeasuringOptions& options, Playlist& playlist) {
  const bool is_log = is_log_file(entry.path);
  const Source source = is_log ? Source() : find_source(entry.path);
  const std::string& name = is_log ? entry.path : source.name;
  Outputs into_playlist;
  into_playlist.push_back(playlist.next_item(name, entry));
  Report report(name, {}, std::move(into_playlist));
  if (is_log) {
    LogSet log({entry.path}, is_interrupted);
    // The schedule's limits replace those in the log.
    log.replay(report, {.settings = {{"limits", std::string()}}});
    for (const Warning& warning :
         unapplied_option_warnings(settings_given(options), log.header(), report.findings()))
      report.warn(warning);
  } else {
    scan(source, options, report, nullptr);
  }
  if (!is_interrupted()) report.finish();
}

void write_trimmed(RunningOrder order, const TrimPlan& plan, const std::string& path,
                   OutputFile& file, const OutputOptions& outputs) {
  std::string changes;
  for (size_t i = 0; i < order.entries.size(); ++i) {
    PlaylistEntry& entry = order.entries[i];
    if (std::exchange(entry.gain_stops, plan.gains_stops.at(i)) == plan.gains_stops[i]) continue;
    changes += fmt::format("  item {}, {}: gain {:+g} stops\n", i + 1, printable(entry.path),
                           entry.gain_stops);
  }
  file.write(trimmed_m3u_text(order, path));
  file.commit();
  print_summary(fmt::format("\n{}{}\n{}", printable(path),
                            changes.empty() ? " has no new trims." : " has these trims:", changes),
                outputs);
}

void say_what_trims_leave(const RunningOrder& order, const TrimPlan& plan, const Limits& limits,
                          const std::string& path) {
  const auto say_of_file = [&](const std::string& text) {
    say(fmt::format("{}: {}", printable(path), text));
  };
  for (const Junction& junction : plan.still_flagged) {
    // An item of under a second is judged together with the next, whose trim comes later.
    say_of_file(fmt::format("{} the junction at {}, into item {}, {}",
                            junction.trim_stops ? "these trims do not clear" : "no trim clears",
                            place_text(junction), junction.item + 1,
                            printable(order.entries.at(junction.item).path)));
  }
  if (plan.worst_breach) {
    say_of_file(fmt::format("it will have {} of your limits. The worst is at {}: {}",
                            count_text(plan.breaches, "breach", "breaches"),
                            place_text(*plan.worst_breach), breach_text(*plan.worst_breach)));
  }
  const bool has_gains =
      std::ranges::any_of(plan.gains_stops, [](double any) { return any != 0.0; });
  for (const Limit& limit : limits) {
    if (!has_gains || !is_metric(limit.field) || is_linear_light(limit.field)) continue;
    say_of_file(
        fmt::format("{} cannot be worked out for an item with a gain; to check it, apply the "
                    "gain with hdrconvert, and scan the result",
                    limit.field));
  }
}

}  // namespace

ExitStatus run_playlist(Arguments arguments) {
  MeasuringOptions options;
  OutputOptions outputs;
  OptionParser parser("playlist ITEM…",
                      "Checks the junctions of a running order. The items are logs or videos, or "
                      "one M3U file of them.\nOptions such as --transfer apply to the videos, and "
                      "cannot change a log.");
  parser.add(kTrimmedOption, "FILE",
             "Write the playlist as M3U, with gains that clear its junctions",
             [&](const std::string& path) { outputs.paths[kTrimmedOption] = path; });
  add_output_options(parser, kPlaylist, outputs);
  add_meter_options(parser, options);
  const std::optional<std::vector<std::string>> operands = parser.parse(arguments);
  if (!operands) return ExitStatus::done;
  if (operands->empty()) throw UsageError("playlist needs videos, logs or an M3U file");
  options.properties["shots"] = "true";  // as scan does, so that videos and their logs agree
  options.check_consistency();
  if (outputs.quiet) hide_progress_bars();

  RunningOrder order = running_order_of(*operands);
  const bool trims = outputs.paths.contains(kTrimmedOption);
  refuse_overwriting({outputs}, input_paths_of(order, trims));
  std::optional<OutputFile> trimmed_file;
  if (trims) trimmed_file.emplace(outputs.paths.at(kTrimmedOption));

  const std::string name =
      !order.path.empty()
          ? order.path
          : fmt::format("Playlist of {}", count_text(order.entries.size(), "item", "items"));
  std::unique_ptr<Playlist> playlist;
  const auto fetch_pictures = [&](const std::vector<Place>& places, int long_side_px) {
    return playlist_pictures(*playlist, order, options, places, long_side_px);
  };
  Report schedule(name, {}, outputs.open({"", {name}, fetch_pictures, true}));
  for (const Warning& warning : order.warnings) schedule.warn(warning);
  const std::vector<std::string> gain_options = light_options(options);
  warn_of_other_options(order, gain_options, schedule);
  order.gain_options = gain_options;
  ProgrammeSettings settings;
  apply_programme_settings(options.programme_settings(), settings);
  TrimPlanner planner;
  playlist = std::make_unique<Playlist>(schedule, settings, trims ? &planner : nullptr);
  for (size_t i = 0; i < order.entries.size() && !is_interrupted(); ++i)
    play_item(order.entries[i], options, *playlist);

  const bool is_whole = !is_interrupted();
  const ExitStatus status = finish_and_print(schedule, options, outputs);
  if (!trimmed_file || !is_whole) return status;
  const TrimPlan plan = planner.finish();
  write_trimmed(order, plan, outputs.paths.at(kTrimmedOption), *trimmed_file, outputs);
  say_what_trims_leave(order, plan, settings.limits, outputs.paths.at(kTrimmedOption));
  return status;
}

}  // namespace hdrb
