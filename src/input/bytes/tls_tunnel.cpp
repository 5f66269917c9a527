#include "input/bytes/tls_tunnel.h"

#include <arpa/inet.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <span>
#include <system_error>
#include <vector>

#include "input/ffmpeg_log.h"
#include "input/read_error.h"

namespace hdrb {
namespace {

bool is_ready(int descriptor, short event, int wait_ms) {
  pollfd wanted{descriptor, event, 0};
  return poll(&wanted, 1, wait_ms) > 0;
}

}  // namespace

TlsTunnel::Socket::~Socket() {
  if (descriptor >= 0) close(descriptor);
}

TlsTunnel::TlsTunnel(const FeedAddress& feed, const ReadContext& context)
    : context_(context), listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  connect_to_server(feed);
  sockaddr_in local{};
  local.sin_family = AF_INET;
  local.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  auto* address = reinterpret_cast<sockaddr*>(&local);
  socklen_t size = sizeof local;
  if (bind(listener_.descriptor, address, size) != 0 || listen(listener_.descriptor, 1) != 0 ||
      getsockname(listener_.descriptor, address, &size) != 0) {
    throw ReadError(ReadError::Kind::unreadable,
                    fmt::format("cannot open a local port for TLS: {}",
                                std::generic_category().message(errno)));
  }
  const UrlAuthority authority(feed.url);
  url_ = fmt::format("rtsp://{}{}127.0.0.1:{}{}", authority.user, authority.has_at_sign ? "@" : "",
                     ntohs(local.sin_port), feed.url.substr(authority.end));
  thread_ = std::thread([this] { relay(); });
}

TlsTunnel::~TlsTunnel() {
  stopping_ = true;
  thread_.join();
}

void TlsTunnel::connect_to_server(const FeedAddress& feed) {
  constexpr int64_t kStallTimeoutUs = 20'000'000;
  const UrlAuthority authority(feed.url);
  const std::string url =
      fmt::format("tls://{}{}", feed.url.substr(authority.start, authority.end - authority.start),
                  authority.port.empty() ? ":322" : "");
  AvOptions options;
  options.set("tls_verify", 1);
  options.set("rw_timeout", kStallTimeoutUs);
  options.set(feed.options);
  const AVIOInterruptCB interrupt{
      [](void* self) { return static_cast<TlsTunnel*>(self)->context_.interrupted ? 1 : 0; }, this};
  const ThreadErrors errors;
  AVIOContext* io = nullptr;
  const int result = avio_open2(&io, url.c_str(), AVIO_FLAG_READ_WRITE | AVIO_FLAG_NONBLOCK,
                                &interrupt, options.get());
  server_.reset(io);
  context_.throw_if_interrupted();
  if (result >= 0) return;
  const bool is_distrusted = errors.first.find("ertificate") != std::string::npos;
  throw ReadError(
      ReadError::Kind::unreadable,
      fmt::format(
          "cannot open: {}{}", errors.explain(result),
          is_distrusted ? ". To trust its certificate, add ca_file=FILE to the URL's query" : ""));
}

// FFmpeg does not give the server's socket, so that side is polled.
void TlsTunnel::relay() {
  constexpr int kPollMs = 5;
  const ThreadErrors own_log;
  while (!is_ready(listener_.descriptor, POLLIN, kPollMs)) {
    if (is_stopping()) return;
  }
  const Socket client(
      accept4(listener_.descriptor, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  shutdown(listener_.descriptor, SHUT_RDWR);
  if (client.descriptor < 0) return;
  std::vector<uint8_t> request(4096);
  std::vector<uint8_t> block(65536);
  std::span<uint8_t> unsent;
  for (bool is_idle = false;;) {
    // A last request, which ends the session, is still passed on.
    if (is_ready(client.descriptor, POLLIN, is_idle ? kPollMs : 0)) {
      const ssize_t count = recv(client.descriptor, request.data(), request.size(), 0);
      if (count <= 0) return;
      avio_write(server_.get(), request.data(), static_cast<int>(count));
      avio_flush(server_.get());
    }
    if (is_stopping()) return;
    if (unsent.empty()) {
      const int count =
          avio_read_partial(server_.get(), block.data(), static_cast<int>(block.size()));
      if (count < 0 && count != AVERROR(EAGAIN)) return;
      unsent = std::span(block).first(std::max(count, 0));
    }
    const ssize_t sent =
        unsent.empty() ? 0 : send(client.descriptor, unsent.data(), unsent.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN && errno != EINTR) return;
    is_idle = sent <= 0;
    if (!is_idle) unsent = unsent.subspan(sent);
  }
}

}  // namespace hdrb
