// The escapes of a URL (RFC 3986, 2.1).
#pragma once

#include <fmt/format.h>

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

namespace hdrb {

// A per cent sign that starts no escape is kept, and so is the escape of a null.
inline std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (size_t at = 0; at < text.size(); ++at) {
    uint8_t byte = 0;
    const char* digits = text.data() + at + 1;
    const bool escaped = text[at] == '%' && at + 2 < text.size() &&
                         std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 &&
                         byte != 0;
    plain += escaped ? static_cast<char>(byte) : text[at];
    if (escaped) at += 2;
  }
  return plain;
}

// Escapes all but the unreserved characters and those in `kept`.
inline std::string percent_encoded(std::string_view text, std::string_view kept) {
  constexpr std::string_view kUnreserved =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~";
  std::string coded;
  for (const char character : text) {
    if (kUnreserved.find(character) != std::string_view::npos ||
        kept.find(character) != std::string_view::npos) {
      coded += character;
    } else {
      coded += fmt::format("%{:02X}", static_cast<uint8_t>(character));
    }
  }
  return coded;
}

}  // namespace hdrb
