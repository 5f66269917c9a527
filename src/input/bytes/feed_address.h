// Turns the URL of a feed into the URL and the options that make FFmpeg do what it says.
#pragma once

#include <map>
#include <string>

namespace hdrb {

struct FeedAddress {
  std::string url;
  std::map<std::string, std::string> options{};
};

// For UDP, RTP, SRT and RTSP. Any other URL comes back as it is.
FeedAddress feed_address(const std::string& url);

// Where the host and the port start and end, after any user information.
struct UrlAuthority {
  explicit UrlAuthority(const std::string& url);

  size_t start = 0;
  size_t end = 0;
  std::string user;  // with its password
  bool has_at_sign = false;
  std::string host;  // without the brackets of IPv6
  std::string port;
};

}  // namespace hdrb
