#include "input/playlists/hls_attributes.h"

#include <algorithm>
#include <charconv>
#include <string>

#include "base/text.h"

namespace hdrb {

std::string_view hls_attribute(std::string_view list, std::string_view name) {
  while (!list.empty()) {
    size_t end = 0;
    for (bool quoted = false; end < list.size() && (quoted || list[end] != ','); ++end)
      quoted = quoted != (list[end] == '"');
    const std::string_view entry = list.substr(0, end);
    list.remove_prefix(std::min(end + 1, list.size()));
    const size_t equals = entry.find('=');
    if (equals == std::string_view::npos || trimmed(entry.substr(0, equals)) != name) continue;
    const std::string_view value = trimmed(entry.substr(equals + 1));
    const bool has_quotes = value.size() >= 2 && value.front() == '"' && value.back() == '"';
    return has_quotes ? value.substr(1, value.size() - 2) : value;
  }
  return {};
}

std::optional<std::vector<uint8_t>> parse_hexadecimal(std::string_view text) {
  if (text.size() < 3 || lower_case(text.substr(0, 2)) != "0x") return std::nullopt;
  const std::string digits = std::string(text.size() % 2, '0').append(text.substr(2));
  std::vector<uint8_t> bytes(digits.size() / 2);
  const char* pair = digits.data();
  for (uint8_t& byte : bytes) {
    if (std::from_chars(pair, pair + 2, byte, 16).ptr != pair + 2) return std::nullopt;
    pair += 2;
  }
  return bytes;
}

}  // namespace hdrb
