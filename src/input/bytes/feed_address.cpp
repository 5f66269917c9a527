#include "input/bytes/feed_address.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <netdb.h>

#include <algorithm>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "base/owned.h"
#include "base/percent_coding.h"
#include "base/text.h"
#include "input/location.h"

namespace hdrb {
namespace {

// FFmpeg would read a plus sign in SRT's query as a space, and send RTSP's query to the server. A
// value may hold a '#', as SRT's stream ids do.
void move_to_options(FeedAddress& feed, std::initializer_list<std::string_view> keys) {
  const size_t mark = feed.url.find('?');
  if (mark == std::string::npos) return;
  std::vector<std::string> kept;
  for (const std::string& entry : split(feed.url.substr(mark + 1), '&')) {
    const size_t equals = entry.find('=');
    const std::string key = entry.substr(0, equals);
    if (equals != std::string::npos && std::ranges::count(keys, key) > 0) {
      feed.options[key] = percent_decoded(entry.substr(equals + 1));
    } else {
      kept.push_back(entry);
    }
  }
  feed.url = feed.url.substr(0, mark) + (kept.empty() ? "" : "?") + joined(kept, "&");
}

// Empty if it is neither IPv4 nor IPv6.
std::string_view address_bytes(const sockaddr* address) {
  if (address != nullptr && address->sa_family == AF_INET)
    return {reinterpret_cast<const char*>(&reinterpret_cast<const sockaddr_in*>(address)->sin_addr),
            4};
  if (address != nullptr && address->sa_family == AF_INET6)
    return {
        reinterpret_cast<const char*>(&reinterpret_cast<const sockaddr_in6*>(address)->sin6_addr),
        16};
  return {};
}

enum class HostKind { own, group, other };

HostKind kind_of_host(const std::string& host) {
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), nullptr, nullptr, &found) != 0) return HostKind::other;
  const Owned<addrinfo, freeaddrinfo> addresses(found);
  const std::string_view bytes = address_bytes(found->ai_addr);
  if (bytes.empty()) return HostKind::other;
  const auto first = static_cast<unsigned char>(bytes[0]);
  if (bytes.size() == 4 ? first >> 4 == 0xE : first == 0xFF) return HostKind::group;
  if (bytes.size() == 4 && first == 127) return HostKind::own;
  ifaddrs* listed = nullptr;
  if (getifaddrs(&listed) != 0) return HostKind::own;
  const Owned<ifaddrs, freeifaddrs> interfaces(listed);
  for (; listed != nullptr; listed = listed->ifa_next) {
    if (address_bytes(listed->ifa_addr) == bytes) return HostKind::own;
  }
  return HostKind::other;
}

// FFmpeg listens on every address whatever the host is, and ignores what comes before the '@'.
// Without an '@', a host that is not ours may be the sender's, as FFmpeg's users write it.
void set_listening_options(FeedAddress& feed) {
  const UrlAuthority authority(feed.url);
  if (!authority.user.empty()) feed.options["sources"] = authority.user;
  if (authority.host.empty()) return;
  const HostKind kind = kind_of_host(authority.host);
  if (kind == HostKind::own || (kind == HostKind::other && authority.has_at_sign))
    feed.options["localaddr"] = authority.host;
}

}  // namespace

UrlAuthority::UrlAuthority(const std::string& url) {
  start = std::min(url.find("//"), url.size() - 2) + 2;
  end = std::min(url.find_first_of("/?#", start), url.size());
  if (const size_t at = url.rfind('@', end - 1); at != std::string::npos && at >= start) {
    has_at_sign = true;
    user = url.substr(start, at - start);
    start = at + 1;
  }
  host = url.substr(start, end - start);
  if (const size_t colon = host.rfind(':'); colon != std::string::npos && !host.ends_with(']')) {
    port = host.substr(colon + 1);
    host.resize(colon);
  }
  for (std::string* address : {&host, &user}) {
    if (address->starts_with('[') && address->ends_with(']'))
      *address = address->substr(1, address->size() - 2);
  }
}

FeedAddress feed_address(const std::string& url) {
  FeedAddress feed{url};
  const std::string scheme = url.substr(0, url.find(':'));
  if (scheme == "udp" || scheme == "rtp") {
    set_listening_options(feed);
  } else if (scheme == "srt") {
    move_to_options(feed, {"passphrase", "streamid"});
    feed.url = with_latency_in_us(feed.url);
    if (url.starts_with("srt://:")) feed.options["mode"] = "listener";  // as srtsrc does
  } else if (scheme == "rtsp" || scheme == "rtsps") {
    move_to_options(feed, {"rtsp_transport", "ca_file", "tls_verify"});
  }
  return feed;
}

}  // namespace hdrb
