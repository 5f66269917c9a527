#include "tool/monitor/metrics_server.h"

#include <fmt/core.h>
#include <prometheus/exposer.h>
#include <prometheus/metric_family.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <stdexcept>
#include <utility>
#include <vector>

namespace hdrb {
namespace {

class MetricList {
 public:
  // The samples that follow belong to it.
  MetricList& family(prometheus::MetricType type, const char* name, const char* help) {
    families.push_back({fmt::format("hdrbrightness_{}", name), help, type, {}});
    return *this;
  }

  void sample(double value, std::vector<prometheus::ClientMetric::Label> labels = {}) {
    prometheus::ClientMetric& metric = families.back().metric.emplace_back();
    metric.label = std::move(labels);
    metric.counter.value = metric.gauge.value = value;
  }

  void count(uint64_t value, std::vector<prometheus::ClientMetric::Label> labels = {}) {
    sample(static_cast<double>(value), std::move(labels));
  }

  std::vector<prometheus::MetricFamily> families;
};

std::vector<prometheus::MetricFamily> metrics_of(const ChannelStatus& status) {
  constexpr auto kGauge = prometheus::MetricType::Gauge;
  constexpr auto kCounter = prometheus::MetricType::Counter;
  MetricList list;
  list.family(kGauge, "feed_up", "Whether frames are arriving.").count(status.levels ? 1 : 0);
  if (const std::optional<ChannelStatus::Levels>& levels = status.levels) {
    list.family(kGauge, "il_stops", "Image level, in stops above 1 cd/m2.").sample(levels->il);
    list.family(kGauge, "til_stops", "The level that the eye has adapted to.").sample(levels->til);
    list.family(kGauge, "ilr", "Image level response, 0.5 when adapted.").sample(levels->ilr);
    list.family(kGauge, "mean_luminance_nits", "Mean luminance.").sample(levels->mean_nits);
  }
  list.family(kCounter, "frames_total", "Frames measured.").count(status.frames);
  list.family(kCounter, "missing_frames_total", "Frames lost in interruptions of up to a second.")
      .count(status.missing_frames);
  list.family(kCounter, "skipped_frames_total", "Frames missed after falling behind the feed.")
      .count(status.skipped_frames);
  list.family(kCounter, "gap_seconds_total", "Time without video, added when the video returns.")
      .sample(to_seconds(status.gap_ns));
  list.family(kCounter, "warnings_total", "Warnings about the feed, its signal or the log.")
      .count(status.warnings);
  list.family(kCounter, "jumps_total", "Jumps in brightness.");
  for (const auto& [jump, count] : status.jumps)
    list.count(count, {{"direction", name_of(jump.first)}, {"kind", name_of(jump.second)}});
  list.family(kCounter, "breaches_total", "Breaches of the limits.");
  for (const auto& [field, count] : status.breaches) list.count(count, {{"field", field}});
  return std::move(list.families);
}

class ChannelMetrics : public prometheus::Collectable {
 public:
  explicit ChannelMetrics(std::function<ChannelStatus()> status) : status_(std::move(status)) {}

  std::vector<prometheus::MetricFamily> Collect() const override { return metrics_of(status_()); }

 private:
  std::function<ChannelStatus()> status_;
};

}  // namespace

ListenAddress parse_listen_address(const std::string& text) {
  constexpr int kHighestPort = 65535;
  const size_t colon = text.rfind(':');
  ListenAddress address{colon == std::string::npos ? "127.0.0.1" : text.substr(0, colon), -1};
  const char* end = text.data() + text.size();
  const bool has_port = std::from_chars(text.data() + (colon + 1), end, address.port).ptr == end &&
                        address.port >= 0 && address.port <= kHighestPort;
  // The HTTP server gives other characters a meaning: a comma, for example, adds an address.
  const bool is_ipv6 = address.host.starts_with('[') && address.host.ends_with(']');
  const std::string_view marks = is_ipv6 ? "[]:." : "-.";
  const bool has_host =
      !address.host.empty() && std::ranges::all_of(address.host, [&](unsigned char letter) {
        return std::isalnum(letter) != 0 || marks.find(static_cast<char>(letter)) != marks.npos;
      });
  if (has_port && has_host) return address;
  throw std::invalid_argument(
      fmt::format("'{}' is neither a port nor HOST:PORT, such as 0.0.0.0:9163", text));
}

MetricsServer::MetricsServer(const ListenAddress& address, std::function<ChannelStatus()> status)
    : metrics_(std::make_shared<ChannelMetrics>(std::move(status))) {
  const std::string place = fmt::format("{}:{}", address.host, address.port);
  try {
    // A client that stalls holds one of the threads until its time is up.
    exposer_ = std::make_unique<prometheus::Exposer>(std::vector<std::string>{
        "listening_ports", place, "num_threads", "4", "request_timeout_ms", "2000"});
  } catch (const std::runtime_error&) {
    throw std::runtime_error(fmt::format(
        "cannot listen on {}: the port is in use or reserved, or that is not an address of this "
        "machine",
        place));
  }
  exposer_->RegisterCollectable(metrics_);
  url_ = fmt::format("http://{}:{}/metrics", address.host, exposer_->GetListeningPorts().at(0));
}

MetricsServer::~MetricsServer() = default;

}  // namespace hdrb
