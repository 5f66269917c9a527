#include "tool/monitor/metrics_server.h"

#include <fmt/format.h>
#include <microhttpd.h>
#include <netdb.h>
#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <stdexcept>
#include <utility>
#include <vector>

#include "base/owned.h"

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
  list.family(kGauge, "limit_breached", "Whether a breach of this limit is going on.");
  for (const auto& [field, count] : status.breaches)
    list.count(status.levels && std::ranges::count(status.breached, field) > 0 ? 1 : 0,
               {{"field", field}});
  list.family(kCounter, "junctions_total", "Junctions between items, at the feed's cues.");
  for (const auto& [junction, count] : status.junctions)
    list.count(count,
               {{"cue", name_of(junction.first)}, {"flagged", junction.second ? "true" : "false"}});
  return std::move(list.families);
}

// The server calls it on its own thread.
MHD_Result answer_request(void* status, MHD_Connection* connection, const char* path,
                          const char* /*method*/, const char* /*version*/, const char* /*body*/,
                          size_t* /*body_bytes*/, void** /*request*/) noexcept try {
  const bool is_found = std::string_view(path) == "/metrics";
  std::string text = is_found ? prometheus::TextSerializer().Serialize(metrics_of(
                                    (*static_cast<std::function<ChannelStatus()>*>(status))()))
                              : "The metrics are at /metrics.\n";
  const Owned<MHD_Response, MHD_destroy_response> response(
      MHD_create_response_from_buffer(text.size(), text.data(), MHD_RESPMEM_MUST_COPY));
  if (!response) return MHD_NO;
  MHD_add_response_header(response.get(), MHD_HTTP_HEADER_CONTENT_TYPE,
                          "text/plain; version=0.0.4; charset=utf-8");
  return MHD_queue_response(connection, is_found ? MHD_HTTP_OK : MHD_HTTP_NOT_FOUND,
                            response.get());
} catch (const std::exception&) {
  return MHD_NO;
}

// Null if the host has no address.
Owned<addrinfo, freeaddrinfo> socket_address_of(const ListenAddress& address) {
  const bool is_ipv6 = address.host.starts_with('[');
  const std::string host = is_ipv6 ? address.host.substr(1, address.host.size() - 2) : address.host;
  addrinfo wanted{};
  wanted.ai_family = is_ipv6 ? AF_INET6 : AF_INET;
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(address.port).c_str(), &wanted, &found) != 0)
    return nullptr;
  return Owned<addrinfo, freeaddrinfo>(found);
}

}  // namespace

ListenAddress parse_listen_address(const std::string& text) {
  constexpr int kHighestPort = 65535;
  const size_t colon = text.rfind(':');
  ListenAddress address{colon == std::string::npos ? "127.0.0.1" : text.substr(0, colon), -1};
  const char* end = text.data() + text.size();
  const bool has_port = std::from_chars(text.data() + (colon + 1), end, address.port).ptr == end &&
                        address.port >= 0 && address.port <= kHighestPort;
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
    : status_(std::move(status)) {
  // One thread serves every connection without blocking, so an idle client delays no other.
  constexpr unsigned kIdleTimeoutS = 10;
  constexpr unsigned kMaxConnections = 512;  // which leaves descriptors for the feed and the log
  if (const auto place = socket_address_of(address)) {
    daemon_ = MHD_start_daemon(
        MHD_USE_AUTO_INTERNAL_THREAD | (place->ai_family == AF_INET6 ? MHD_USE_IPv6 : MHD_NO_FLAG),
        static_cast<uint16_t>(address.port), nullptr, nullptr, answer_request, &status_,
        MHD_OPTION_SOCK_ADDR, place->ai_addr, MHD_OPTION_CONNECTION_TIMEOUT, kIdleTimeoutS,
        MHD_OPTION_CONNECTION_LIMIT, kMaxConnections, MHD_OPTION_END);
  }
  if (daemon_ == nullptr) {
    throw std::runtime_error(fmt::format(
        "cannot listen on {}:{}: the port is in use or reserved, or that is not an address of this "
        "machine",
        address.host, address.port));
  }
  url_ = fmt::format("http://{}:{}/metrics", address.host,
                     MHD_get_daemon_info(daemon_, MHD_DAEMON_INFO_BIND_PORT)->port);
}

MetricsServer::~MetricsServer() { MHD_stop_daemon(daemon_); }

}  // namespace hdrb
