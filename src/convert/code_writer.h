// Puts rows of 16-bit samples into a picture, whatever its layout.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "pixels/picture.h"

namespace hdrb {

// A picture whose planes may be written. It is Y′CbCr in 4:2:0, 4:2:2 or 4:4:4, as v210 or in
// 16-bit samples, and its region begins at its corner.
struct WritablePicture {
  const Picture& layout;

  [[nodiscard]] uint8_t* row(int c, int index) const {
    return const_cast<uint8_t*>(layout.components[c].row(index));
  }
};

// The kernels write whole vectors to the places that it hands out: the picture itself where they
// fit it, or else a working row, which is then packed.
class CodeWriter {
 public:
  void begin(const WritablePicture& picture);

  // A row of component `c`. It is valid until that row is finished.
  [[nodiscard]] uint8_t* samples(int c, int row);
  // For a row whose luma is not to be kept.
  [[nodiscard]] uint8_t* spare_luma() { return reinterpret_cast<uint8_t*>(rows_[0].data()); }
  // Call these in this order. A v210 row is written by the second.
  void finish_luma(int row);
  void finish_chroma(int row);

 private:
  [[nodiscard]] uint8_t* first_sample(int c, int row) const;
  void pack(int c, int row) const;
  void pack_v210(int row);

  const WritablePicture* picture_ = nullptr;
  std::array<int, 3> counts_{};
  std::array<bool, 3> in_place_{};
  std::array<std::vector<uint16_t>, 3> rows_;
};

}  // namespace hdrb
