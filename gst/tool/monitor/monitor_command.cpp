// hdrbrightness monitor. docs/channel.md is its manual.

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "input/location.h"
#include "report/phrases.h"
#include "tool/measuring_options.h"
#include "tool/monitor/feed.h"
#include "tool/monitor/metrics_server.h"
#include "tool/output_options.h"
#include "tool/overwrite_guard.h"
#include "tool/signals.h"

namespace hdrb {
namespace {

// Other users of a machine can read a command line, but not the environment.
constexpr const char* kUrlVariable = "HDRBRIGHTNESS_URL";

struct MonitorOptions {
  std::string url;
  MeasuringOptions measuring;
  OutputOptions outputs;
  std::optional<ListenAddress> listen;
};

std::optional<MonitorOptions> parse_monitor(Arguments arguments) {
  MonitorOptions options;
  std::map<std::string, std::string>& properties = options.measuring.properties;
  OptionParser parser("monitor URL",
                      "Measures a UDP, RTP, SRT or HLS feed until it is stopped, and prints what "
                      "happens.\nThe URL may instead be in HDRBRIGHTNESS_URL.");
  parser.add("log", "FILE", "Write the log of every frame; earlier logs are kept beside it",
             [&](const std::string& path) { options.outputs.paths["log"] = path; });
  parser.add("log-period", "SECONDS",
             "Start a new log this often; the default, 86400, starts one at midnight UTC",
             [&](const std::string& text) { options.measuring.set("log-period", text); });
  parser.add("listen", "[HOST:]PORT", "Serve /metrics for Prometheus; a bare port is on 127.0.0.1",
             [&](const std::string& text) { options.listen = parse_listen_address(text); });
  parser.add_switch("force", "Allow --log to name an existing video or other binary file",
                    options.outputs.force);
  parser.add_switch("quiet", "Print only warnings and errors", options.outputs.quiet);
  add_stream_option(parser, options.measuring);
  add_meter_options(parser, options.measuring);
  const std::optional<std::vector<std::string>> urls = parser.parse(arguments);
  if (!urls) return std::nullopt;

  options.url = urls->empty() ? take_string(g_strdup(g_getenv(kUrlVariable))) : urls->front();
  if (options.url.empty() || urls->size() > 1)
    throw UsageError("monitor needs one URL, on the command line or in HDRBRIGHTNESS_URL");
  if (properties.contains("log-period") && options.outputs.paths.empty())
    throw UsageError("--log-period needs --log");
  properties.try_emplace("log-period", "86400");
  options.measuring.check_consistency();
  refuse_overwriting({options.outputs}, {options.url});
  return options;
}

MeterSettings meter_settings_for(const MonitorOptions& options) {
  MeterSettings settings = options.measuring.settings();
  if (options.outputs.paths.contains("log")) settings.location = options.outputs.paths.at("log");
  return settings;
}

std::optional<int> descriptor_for_events(const OutputOptions& outputs) {
  if (outputs.quiet) return std::nullopt;
  return outputs.uses_standard_output() ? STDERR_FILENO : STDOUT_FILENO;
}

// The monitor stops within two seconds of a signal, even if a disk, a reader or DNS has stalled.
void start_exit_deadline() {
  std::thread([] {
    std::this_thread::sleep_for(std::chrono::milliseconds(1700));
    std::_Exit(interrupted_exit_status());
  }).detach();
}

}  // namespace

ExitStatus run_monitor(Arguments arguments) {
  const std::optional<MonitorOptions> options = parse_monitor(arguments);
  if (!options) return ExitStatus::done;
  const std::string name = display_name(options->url);
  Journal journal(descriptor_for_events(options->outputs));
  const MeterSettings settings = meter_settings_for(*options);
  Channel channel(name, settings, journal);
  std::optional<MetricsServer> server;
  if (options->listen) {
    server.emplace(*options->listen, [&channel] { return channel.status(); });
    journal.event(fmt::format("serving {}", server->url()));
  }
  journal.event(fmt::format("waiting for {}", name));
  {
    const Feed feed({options->url, options->measuring.stream, settings}, channel);
    while (!is_interrupted()) {
      if (const std::optional<std::string> error = feed.fatal_error())
        throw std::runtime_error(*error);
      channel.check_for_silence();
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    start_exit_deadline();
    channel.close();
    journal.event(
        fmt::format("stopped after {}", count_text(channel.status().frames, "frame", "frames")));
  }
  return ExitStatus::done;  // the signal decides the status
}

}  // namespace hdrb
