#include "input/playlists/address.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/percent_coding.h"
#include "base/secrets.h"
#include "base/text.h"
#include "input/playlists/playlist_error.h"

namespace hdrb {
namespace {

std::string_view before_any(std::string_view text, std::string_view delimiters) {
  return text.substr(0, text.find_first_of(delimiters));
}

std::string_view folder_part(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

// RFC 3986, 5.2.4, for a path that begins with a slash.
std::string without_dot_segments(std::string_view path) {
  const std::vector<std::string> names = split(path, '/');
  std::vector<std::string> kept;
  for (const std::string& name : names) {
    if (name == ".." && kept.size() > 1) kept.pop_back();
    const bool is_dots = name == "." || name == "..";
    if (!is_dots || &name == &names.back()) kept.push_back(is_dots ? "" : name);
  }
  return joined(kept, "/");
}

// Playlists hold raw spaces and UTF-8, which may not go into a request.
std::string escaped_for_request(std::string_view reference) {
  return percent_encoded(reference, R"(!"#$%&'()*+,/:;<=>?@[\]^`{|})");
}

std::string resolve_url(std::string_view base, std::string_view reference) {
  const size_t authority = base.find("//");
  if (authority == std::string_view::npos) return std::string(reference);
  if (reference.starts_with("//")) return fmt::format("{}{}", base.substr(0, authority), reference);
  const std::string_view origin = base.substr(0, base.find_first_of("/?#", authority + 2));
  const std::string_view path = before_any(reference, "?");
  if (path.empty())
    return fmt::format("{}{}", before_any(base, reference.empty() ? "#" : "?#"), reference);
  std::string_view folder = folder_part(before_any(base.substr(origin.size()), "?#"));
  if (folder.empty()) folder = "/";
  return fmt::format("{}{}{}", origin,
                     without_dot_segments(fmt::format("{}{}", path[0] == '/' ? "" : folder, path)),
                     reference.substr(path.size()));
}

std::string resolved(std::string_view base, std::string_view reference) {
  if (const std::string scheme = address_scheme(reference); !scheme.empty())
    return scheme + escaped_for_request(before_any(reference.substr(scheme.size()), "#"));
  if (!address_scheme(base).empty())
    return resolve_url(base, escaped_for_request(before_any(reference, "#")));
  if (reference.empty()) return std::string(base);
  // `..` after a symbolic link is for the system to resolve.
  return fmt::format("{}{}", reference[0] == '/' ? "" : folder_part(base), reference);
}

}  // namespace

std::string address_scheme(std::string_view address) {
  const size_t colon = address.find_first_of(":/?#");
  if (colon == std::string_view::npos || address[colon] != ':') return "";
  std::string scheme = lower_case(address.substr(0, colon));
  const bool is_well_formed =
      scheme.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789+-.") == std::string::npos;
  // Segments are often named by a time of day, as in news-20:14:00.ts.
  const bool is_meant = address.substr(colon).starts_with(":/") || scheme == "data";
  return is_well_formed && is_meant ? scheme : "";
}

std::string resolve_address(std::string_view base, std::string_view reference) {
  if (reference.size() <= kMaxAddressBytes || address_scheme(reference) == "data") {
    std::string address = resolved(base, reference);
    if (address.size() <= kMaxAddressBytes || reference.starts_with("data:")) return address;
  }
  throw PlaylistError(
      fmt::format("an address is longer than the limit of {} bytes", kMaxAddressBytes));
}

std::string decoded_path(std::string_view address) {
  if (address_scheme(address) == "file") {
    address.remove_prefix(address.find(':') + 1);
    if (address.starts_with("//"))
      address.remove_prefix(std::min(address.find('/', 2), address.size()));
  }
  return percent_decoded(before_any(address, "?#"));
}

std::string address_name(std::string_view address) {
  if (address_scheme(address) == "data") return "a data: URL";
  return std::string(before_any(without_secrets(address), "?"));
}

}  // namespace hdrb
