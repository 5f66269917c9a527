// A read-only view of one picture's samples.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

namespace hdrb {

constexpr int kMaxPictureSidePx = 16384;

struct Region {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] int right() const { return x + width; }
  [[nodiscard]] int bottom() const { return y + height; }
  bool operator==(const Region&) const = default;
};

// Pixels at each edge of a picture.
struct Margins {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;

  bool operator==(const Margins&) const = default;
};

// Where one component's samples lie. A sample is one or two bytes, in the machine's order.
struct Component {
  const uint8_t* plane = nullptr;
  ptrdiff_t stride_bytes = 0;
  int offset_bytes = 0;  // of the first sample in a row
  int step_bytes = 2;    // from one sample to the next
  int sample_bytes = 2;
  int bits = 10;
  int shift_bits = 0;  // unused low bits

  [[nodiscard]] const uint8_t* row(int index) const { return plane + index * stride_bytes; }
};

inline uint16_t sample_at(const uint8_t* sample, int sample_bytes) {
  uint16_t word = *sample;
  if (sample_bytes == 2) std::memcpy(&word, sample, sizeof word);
  return word;
}

// Chroma sample (i, j) is sited at pixel (i · 2^shift_x + site_x_px, j · 2^shift_y + site_y_px).
struct ChromaGrid {
  int shift_x = 0;
  int shift_y = 0;
  double site_x_px = 0.0;
  double site_y_px = 0.0;
  bool interleaved_fields = false;  // even chroma rows serve even rows, and odd ones odd rows
};

// Reads a layout that the kernel does not know. Several threads call it at once.
class RowUnpacker {
 public:
  static constexpr int kMaxPixelBytes = 8;

  virtual ~RowUnpacker() = default;
  // Writes a whole row, from pixel 0, with chroma repeated for every pixel.
  virtual void unpack(int row, uint8_t* pixels) const = 0;
};

enum class Packing {
  direct,    // the components describe the planes
  v210,      // the components come from v210_components()
  unpacker,  // the components describe the row that the unpacker writes
};

// Of a frame that holds two fields, the top one in its even rows. A lone field is `progressive`.
enum class FieldOrder { progressive, top_first, bottom_first };

struct Picture {
  int stored_width_px = 0;
  Region region{};  // nothing outside it is measured, not even through chroma interpolation
  Packing packing = Packing::direct;
  const RowUnpacker* unpacker = nullptr;
  bool has_chroma = true;
  std::array<Component, 3> components{};  // Y′CbCr, ICtCp or G′B′R′
  ChromaGrid chroma{};
  double pixel_aspect = 1.0;  // a pixel's width over its height
  FieldOrder field_order = FieldOrder::progressive;
};

// Room for one unpacked row. Some of libgstvideo's unpackers write whole groups of pixels.
inline size_t unpacked_row_bytes(const Picture& picture) {
  return size_t{RowUnpacker::kMaxPixelBytes} * (picture.stored_width_px + 256);
}

}  // namespace hdrb
