// Serves a channel's status to Prometheus, at /metrics.
#pragma once

#include <functional>
#include <string>

#include "tool/monitor/channel_status.h"

struct MHD_Daemon;

namespace hdrb {

struct ListenAddress {
  std::string host;  // an IPv6 address has its brackets
  int port;          // 0 takes any that is free
};

// From HOST:PORT, or from a bare port, which means 127.0.0.1. Throws std::invalid_argument.
ListenAddress parse_listen_address(const std::string& text);

class MetricsServer {
 public:
  // `status` is called on the server's thread. Throws std::runtime_error.
  MetricsServer(const ListenAddress& address, std::function<ChannelStatus()> status);
  MetricsServer(const MetricsServer&) = delete;
  MetricsServer& operator=(const MetricsServer&) = delete;
  ~MetricsServer();

  [[nodiscard]] const std::string& url() const { return url_; }

 private:
  std::function<ChannelStatus()> status_;
  MHD_Daemon* daemon_ = nullptr;
  std::string url_;
};

}  // namespace hdrb
