// Carries RTSP over a TLS connection whose certificate has been checked. Before version 8, FFmpeg's
// RTSP client cannot check one, nor be given a connection. So it talks to a port on the loopback
// interface, which takes one connection and no more.
#pragma once

#include <atomic>
#include <string>
#include <thread>

#include "input/bytes/feed_address.h"
#include "input/read_context.h"

namespace hdrb {

class TlsTunnel {
 public:
  // Connects to the server of an rtsps URL. Throws ReadError or ReadInterrupted.
  TlsTunnel(const FeedAddress& feed, const ReadContext& context);
  TlsTunnel(const TlsTunnel&) = delete;
  TlsTunnel& operator=(const TlsTunnel&) = delete;
  ~TlsTunnel();

  // The same stream, as plain RTSP through the tunnel.
  [[nodiscard]] const std::string& url() const { return url_; }

 private:
  struct Socket {
    explicit Socket(int opened) : descriptor(opened) {}
    Socket(const Socket&) = delete;
    Socket& operator=(const Socket&) = delete;
    ~Socket();
    int descriptor;
  };

  void connect_to_server(const FeedAddress& feed);
  [[nodiscard]] bool is_stopping() const { return stopping_ || context_.interrupted; }
  void relay();

  const ReadContext& context_;
  std::atomic<bool> stopping_ = false;
  AvPtr<AVIOContext, avio_closep> server_;
  Socket listener_;
  std::string url_;
  std::thread thread_;
};

}  // namespace hdrb
