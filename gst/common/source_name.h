#pragma once

#include <string>

namespace hdrb {

// A source's URI as it may stand in a log or a report, which get passed around.
inline std::string without_password(std::string uri) {
  const size_t scheme_end = uri.find("://");
  if (scheme_end == std::string::npos) return uri;
  const size_t start = scheme_end + 3;
  const std::string authority = uri.substr(start, uri.find_first_of("/?#", start) - start);
  const size_t at = authority.rfind('@');
  const size_t colon = authority.find(':');
  if (at != std::string::npos && colon < at) uri.erase(start + colon, at - colon);
  return uri;
}

}  // namespace hdrb
