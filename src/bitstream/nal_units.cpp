#include "bitstream/nal_units.h"

#include <algorithm>
#include <cstring>

namespace hdrb {
namespace {

// H.264 Table 7-1.
NalKind h264_kind(int type) {
  switch (type) {
    case 1:
    case 2: return NalKind::other_slice;
    case 5: return NalKind::sequence_start_slice;
    case 6: return NalKind::prefix_sei;
    case 7: return NalKind::sps;
    case 8:
    case 9: return NalKind::other_prefix;
    case 10:
    case 11: return NalKind::end_of_sequence;
    default: return NalKind::other;
  }
}

// H.265 Table 7-1.
NalKind h265_kind(int type) {
  if (type <= 9) return NalKind::other_slice;
  if (type >= 16 && type <= 20) return NalKind::sequence_start_slice;
  switch (type) {
    case 21: return NalKind::clean_random_access_slice;
    case 33: return NalKind::sps;
    case 32:
    case 34:
    case 35: return NalKind::other_prefix;
    case 36:
    case 37: return NalKind::end_of_sequence;
    case 39: return NalKind::prefix_sei;
    default: return NalKind::other;
  }
}

NalUnit parse_nal_unit(Bytes unit, Codec codec) {
  const size_t header_bytes = codec == Codec::h264 ? 1 : 2;
  if (unit.size() < header_bytes || (unit[0] & 0x80) != 0) return {};  // forbidden_zero_bit
  // No unit ends in a zero: those are padding, or the first byte of a long start code.
  Bytes payload = unit.subspan(header_bytes);
  while (!payload.empty() && payload.back() == 0) payload = payload.first(payload.size() - 1);
  if (codec == Codec::h264) return {h264_kind(unit[0] & 0x1F), payload};
  const int layer = (unit[0] & 1) << 5 | unit[1] >> 3;
  return {layer == 0 ? h265_kind(unit[0] >> 1) : NalKind::other, payload};
}

// Removes up to `count` bytes from the front of `data`, and returns them.
Bytes take_bytes(Bytes& data, size_t count) {
  const Bytes front = data.first(std::min(count, data.size()));
  data = data.subspan(front.size());
  return front;
}

size_t take_big_endian(Bytes& data, size_t byte_count) {
  size_t number = 0;
  for (const uint8_t byte : take_bytes(data, byte_count)) number = number << 8 | byte;
  return number;
}

// Removes all up to the end of the next start code, 00 00 01, and returns what came before it.
Bytes take_until_start_code(Bytes& data) {
  for (size_t at = 2; at < data.size(); ++at) {
    const void* one = std::memchr(&data[at], 1, data.size() - at);
    if (one == nullptr) break;
    at = static_cast<const uint8_t*>(one) - data.data();
    if (data[at - 1] == 0 && data[at - 2] == 0) return take_bytes(data, at + 1).first(at - 2);
  }
  return take_bytes(data, data.size());
}

}  // namespace

std::vector<uint8_t> unescape(Bytes payload) {
  std::vector<uint8_t> raw;
  raw.reserve(payload.size());
  int zeros = 0;
  for (const uint8_t byte : payload) {
    if (zeros < 2 || byte != 3) raw.push_back(byte);
    zeros = byte == 0 ? zeros + 1 : 0;
  }
  return raw;
}

std::vector<NalUnit> split_nal_units(Bytes data, const Framing& framing) {
  std::vector<NalUnit> units;
  if (framing.length_bytes == 0) take_until_start_code(data);
  while (!data.empty()) {
    const Bytes unit = framing.length_bytes == 0
                           ? take_until_start_code(data)
                           : take_bytes(data, take_big_endian(data, framing.length_bytes));
    if (!unit.empty()) units.push_back(parse_nal_unit(unit, framing.codec));
  }
  return units;
}

std::optional<DecoderConfiguration> parse_decoder_configuration(Bytes data, Codec codec) {
  const size_t fixed_bytes = codec == Codec::h264 ? 5 : 22;
  if (data.size() < fixed_bytes) return std::nullopt;
  DecoderConfiguration configuration;
  configuration.length_bytes = (take_bytes(data, fixed_bytes).back() & 3) + 1;
  const auto take_units = [&](size_t count) {
    for (; count > 0 && !data.empty(); --count)
      configuration.units.push_back(
          parse_nal_unit(take_bytes(data, take_big_endian(data, 2)), codec));
  };
  if (codec == Codec::h264) {
    take_units(take_big_endian(data, 1) & 0x1F);  // the SPS list
    take_units(take_big_endian(data, 1));         // the PPS list
    return configuration;
  }
  for (size_t arrays = take_big_endian(data, 1); arrays > 0; --arrays) {
    take_bytes(data, 1);  // the array's type, which each unit repeats
    take_units(take_big_endian(data, 2));
  }
  return configuration;
}

}  // namespace hdrb
