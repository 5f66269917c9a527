// NAL units written out from the tables of H.264 and H.265. Their slices hold no real picture.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "bitstream/nal_units.h"

namespace hdrb::test {

using Data = std::vector<uint8_t>;
using Units = std::vector<Data>;

constexpr uint8_t kPqCode = 16;
constexpr uint8_t kHlgCode = 18;

inline Data concatenated(Data front, const Data& back) {
  for (const uint8_t byte : back) front.push_back(byte);
  return front;
}

struct CodedStream {
  Framing framing;

  [[nodiscard]] bool is_h264() const { return framing.codec == Codec::h264; }

  [[nodiscard]] Data unit(int h264_type, int h265_type, const Data& payload) const {
    const auto first = static_cast<uint8_t>(is_h264() ? h264_type : h265_type << 1);
    return concatenated(is_h264() ? Data{first} : Data{first, 1}, payload);
  }
  [[nodiscard]] Data delimiter() const { return unit(9, 35, {0x10}); }
  [[nodiscard]] Data sps(uint8_t variant = 7) const { return unit(7, 33, {0x64, variant, 0x80}); }
  [[nodiscard]] Data pps() const { return unit(8, 34, {0xC1, 0x80}); }
  [[nodiscard]] Data sei(const Data& messages) const {
    return unit(6, 39, concatenated(messages, {0x80}));
  }
  [[nodiscard]] Data transfer(uint8_t code = kHlgCode) const { return sei({147, 1, code}); }
  [[nodiscard]] Data idr() const { return unit(5, 19, {0x88, 0x84}); }
  [[nodiscard]] Data second_idr_slice() const { return unit(5, 19, {0x48, 0x84}); }
  [[nodiscard]] Data delta() const { return unit(1, 1, {0x9A, 0x84}); }
  [[nodiscard]] Data recovery_point() const { return sei({6, 1, 0xC4}); }
  // In H.264 this is a key frame only after recovery_point().
  [[nodiscard]] Data open_gop_slice() const { return unit(1, 21, {0x88, 0x84}); }
  [[nodiscard]] Data end_of_sequence() const { return unit(10, 36, {}); }
  [[nodiscard]] Data filler() const { return unit(12, 38, {0xFF, 0x80}); }

  [[nodiscard]] Data framed(const Units& units) const {
    Data data;
    for (const Data& one : units) {
      if (framing.length_bytes == 0) data = concatenated(data, {0, 0, 0, 1});
      for (int byte = framing.length_bytes - 1; byte >= 0; --byte)
        data.push_back(static_cast<uint8_t>(one.size() >> 8 * byte));
      data = concatenated(data, one);
    }
    return data;
  }

  // An avcC or hvcC box's content, with an SPS and then `others`.
  [[nodiscard]] Data configuration(const Units& others, uint8_t sps_variant = 7) const {
    const CodedStream lists{{framing.codec, 2}};
    Data data(is_h264() ? 4 : 21, 1);
    data.push_back(0xFC | (framing.length_bytes - 1));
    const auto count = static_cast<uint8_t>(others.size());
    data = concatenated(data, is_h264() ? Data{0xE1} : Data{2, 33, 0, 1});
    data = concatenated(data, lists.framed({sps(sps_variant)}));
    data = concatenated(data, is_h264() ? Data{count} : Data{39, 0, count});
    return concatenated(data, lists.framed(others));
  }
};

inline std::vector<CodedStream> every_framing() {
  std::vector<CodedStream> streams;
  for (const Codec codec : {Codec::h264, Codec::h265}) {
    for (const int length_bytes : {0, 2, 4}) streams.push_back({{codec, length_bytes}});
  }
  return streams;
}

}  // namespace hdrb::test
