// Where a mapped picture is written.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace hdrb {

struct OutputComponent {
  uint8_t* plane = nullptr;
  ptrdiff_t stride_bytes = 0;
  int offset_bytes = 0;
  int step_bytes = 1;
  int shift_bits = 0;
};

// It has the size of the source's region. Y′CbCr is 4:2:0, with chroma sited on the left.
struct OutputPicture {
  // 1 or 2. Or 4: then a pixel is one word, in the machine's order, whose other bits are set.
  int sample_bytes = 1;
  int bits = 8;
  bool interleaved_fields = false;
  std::array<OutputComponent, 3> components{};  // Y′CbCr, or R′G′B′
};

}  // namespace hdrb
