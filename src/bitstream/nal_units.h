// Finds the NAL units of H.264 and H.265 video. Any bytes are safe to pass in.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace hdrb {

using Bytes = std::span<const uint8_t>;

enum class Codec { h264, h265 };

struct Framing {
  Codec codec = Codec::h265;
  int length_bytes = 0;  // of the length before each unit; 0 is a byte stream, with start codes
};

enum class NalKind {
  sequence_start_slice,  // of an IDR or BLA picture
  clean_random_access_slice,
  other_slice,
  sps,
  prefix_sei,
  other_prefix,  // comes before its picture's slices: a delimiter, a VPS or a PPS
  end_of_sequence,
  other,  // also any unit of an enhancement layer, and any that is damaged
};

struct NalUnit {
  NalKind kind = NalKind::other;
  Bytes payload{};  // after the header, with its emulation prevention bytes

  // For a slice. Both first_mb_in_slice = 0 and first_slice_segment_in_pic_flag = 1 are a 1 bit.
  [[nodiscard]] bool starts_picture() const { return !payload.empty() && payload[0] >= 0x80; }
};

// Undoes emulation prevention, in which 00 00 03 stands for 00 00.
std::vector<uint8_t> unescape(Bytes payload);

// The units point into `data`. One that is truncated is given as far as it goes.
std::vector<NalUnit> split_nal_units(Bytes data, const Framing& framing);

// An avcC or hvcC box's content (ISO/IEC 14496-15).
struct DecoderConfiguration {
  int length_bytes = 4;
  std::vector<NalUnit> units;
};

// Nothing if `data` is too short to give the size of the lengths.
std::optional<DecoderConfiguration> parse_decoder_configuration(Bytes data, Codec codec);

}  // namespace hdrb
