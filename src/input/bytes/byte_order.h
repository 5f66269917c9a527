// Reads integers from a stream's bytes at any alignment.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hdrb {

inline uint16_t big_endian_16(const uint8_t* bytes) {
  return static_cast<uint16_t>((bytes[0] << 8) | bytes[1]);
}

inline uint16_t little_endian_16(const uint8_t* bytes) {
  return static_cast<uint16_t>((bytes[1] << 8) | bytes[0]);
}

inline uint32_t big_endian_32(const uint8_t* bytes) {
  return (uint32_t{big_endian_16(bytes)} << 16) | big_endian_16(bytes + 2);
}

inline uint64_t big_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

inline uint64_t little_endian(std::string_view bytes) {
  return big_endian(std::string(bytes.rbegin(), bytes.rend()));
}

}  // namespace hdrb
