// The attribute list of an HLS tag (RFC 8216, 4.2).
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace hdrb {

// Without its quotes; empty if it is absent.
std::string_view hls_attribute(std::string_view list, std::string_view name);

// From 0x0123ABCD.
std::optional<std::vector<uint8_t>> parse_hexadecimal(std::string_view text);

}  // namespace hdrb
