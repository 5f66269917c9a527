// Reads integers from a stream's bytes at any alignment.
#pragma once

#include <cstdint>
#include <span>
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

inline std::string_view as_text(std::span<const uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline std::span<const uint8_t> as_bytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

inline uint64_t big_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<uint8_t>(byte);
  return value;
}

inline uint64_t little_endian(std::string_view bytes) {
  return big_endian(std::string(bytes.rbegin(), bytes.rend()));
}

// Takes big-endian fields from the front of some bytes. Past their end it gives nothing, or 0.
struct ByteFields {
  std::string_view rest;

  std::string_view take(uint64_t count) {
    const std::string_view front = rest.substr(0, count);
    rest.remove_prefix(front.size());
    return front;
  }
  uint64_t number(size_t byte_count) {
    const std::string_view field = take(byte_count);
    return field.size() == byte_count ? big_endian(field) : 0;
  }
};

}  // namespace hdrb
