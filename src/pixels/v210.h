// The layout of v210, the 10-bit 4:2:2 format of SDI cards.
#pragma once

#include "pixels/picture.h"

namespace hdrb {

constexpr int kV210GroupPx = 6;
constexpr int kV210GroupBytes = 16;
constexpr int kV210SpreadBytes = 2 * kV210GroupPx;  // a group's luma, or its chroma, in 16 bits
constexpr int kV210SlackBytes = 16;

// The samples of v210 run Cb Y′ Cr Y′, three to a little-endian word.
inline int v210_code(const uint8_t* groups, int index) {
  const uint8_t* bytes = groups + ptrdiff_t{index / 3} * 4 + index % 3;
  return ((bytes[0] | bytes[1] << 8) >> (index % 3 * 2)) & 0x3FF;
}

// A v210 row is spread into 16-bit samples: its luma, and then its Cb and Cr in turn.
inline std::array<Component, 3> v210_components(const uint8_t* plane, ptrdiff_t stride_bytes,
                                                int width_px) {
  const int chroma_offset_bytes = (2 * width_px + kV210SpreadBytes + kV210SlackBytes + 63) & -64;
  return {Component{plane, stride_bytes, 0, 2, 2, 10, 6},
          Component{plane, stride_bytes, chroma_offset_bytes, 4, 2, 10, 6},
          Component{plane, stride_bytes, chroma_offset_bytes + 2, 4, 2, 10, 6}};
}

}  // namespace hdrb
