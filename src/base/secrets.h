// URLs as they may stand in logs, reports and messages, which get passed around.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace hdrb {

// Drops a URL's user information, query and fragment. Two signatures of one URL therefore give the
// same name. Anything that is not a URL comes back unchanged.
inline std::string without_secrets(std::string_view uri) {
  constexpr size_t kNone = std::string_view::npos;
  const size_t scheme_end = uri.find("://");
  if (scheme_end == kNone) return std::string(uri);
  std::string_view rest = uri.substr(scheme_end + 3);
  const std::string_view authority = rest.substr(0, rest.find_first_of("/?#"));
  size_t at = authority.rfind('@');
  const std::string_view host = authority.substr(at + 1);
  // A port that is no number is the start of a password with an unescaped delimiter in it.
  const size_t colon = host.rfind(':');
  if (colon != kNone && !host.ends_with(']') &&
      host.find_first_not_of("0123456789", colon + 1) != kNone)
    at = rest.rfind('@');
  if (at != kNone && at > 0) rest.remove_prefix(at + 1);  // udp://@:5000 has no user
  return std::string(uri.substr(0, scheme_end + 3))
      .append(rest.substr(0, rest.find_first_of("?#")));
}

// Applies without_secrets to every URL in a text. A URL ends at white space, so give `known_url`
// where there is one: its secrets may hold spaces.
inline std::string scrub_urls(std::string text, std::string_view known_url = {}) {
  if (const std::string name = without_secrets(known_url); name != known_url) {
    for (size_t at = 0; (at = text.find(known_url, at)) != std::string::npos; at += name.size())
      text.replace(at, known_url.size(), name);
  }
  for (size_t at = 0; (at = text.find("://", at)) != std::string::npos; at += 3) {
    const size_t word_end = std::min(text.find_first_of(" \t\r\n", at), text.size());
    // Punctuation after a URL belongs to the sentence.
    const size_t end = std::max(text.find_last_not_of("'\"`>),.:;", word_end - 1) + 1, at + 3);
    text.replace(at, end - at, without_secrets(std::string_view(text).substr(at, end - at)));
  }
  return text;
}

}  // namespace hdrb
