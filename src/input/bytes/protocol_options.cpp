#include "input/bytes/protocol_options.h"

#include <fmt/format.h>

#include <string>

#include "input/containers/transport_packet.h"

namespace hdrb {
namespace {

void set_feed_options(const Location& location, AvOptions& options) {
  constexpr int64_t kReceiveBufferBytes = 32 << 20;  // ten seconds of a UHD service
  constexpr int64_t kSocketBufferBytes = 4 << 20;
  if (location.scheme() == "srt") {
    options.set("linger", int64_t{0});
    return;
  }
  options.set("fifo_size", kReceiveBufferBytes / int64_t{kTransportPacketBytes});
  options.set("overrun_nonfatal", 1);
  options.set("buffer_size", kSocketBufferBytes);
}

}  // namespace

void set_protocol_options(const Location& location, AvOptions& options) {
  constexpr int64_t kStallTimeoutUs = 20'000'000;
  if (location.kind != Location::Kind::url) {
    options.set("protocol_whitelist", "file,crypto,data");
    return;
  }
  const std::string scheme = location.scheme();
  options.set(
      "protocol_whitelist",
      fmt::format("{},http,https,httpproxy,ffrtmphttp,tcp,tls,udp,rtp,crypto,data", scheme));
  options.set("tls_verify", 1);
  // Without HTTP's keep-alive, FFmpeg 9 takes the end of every chunked answer for an error, and
  // misses one that has broken off.
  options.set("multiple_requests", 1);
  if (scheme == "udp" || scheme == "rtp" || scheme == "srt") {
    set_feed_options(location, options);
  } else {
    options.set(scheme.starts_with("rtsp") ? "timeout" : "rw_timeout", kStallTimeoutUs);
  }
}

}  // namespace hdrb
