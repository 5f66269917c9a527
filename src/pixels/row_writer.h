// From rows of output R′G′B′ codes to the output format.
#pragma once

#include <vector>

#include "colour/linear_algebra.h"
#include "colour/signal.h"
#include "pixels/output_picture.h"

namespace hdrb {

// Whole codes counted from black, as [channel][0 for even pixels, 1 for odd ones][pair].
using CodeRows = std::array<std::array<const float*, 2>, 3>;

class RowWriter {
 public:
  void begin(const OutputPicture& picture, const Signal& signal, int width_px, int height_px);
  // Rows come in order, from a multiple of 4.
  void write(int y, const CodeRows& codes);

 private:
  void write_words(int y, const CodeRows& codes) const;
  void write_ycbcr(int y, const CodeRows& codes);
  void add_chroma(int c, const CodeRows& codes, std::vector<float>& sums);
  void store(int c, int row, int first, int step, int count, const float* values, float gain,
             float zero_code) const;

  OutputPicture picture_;
  bool is_rgb_ = true;
  int width_px_ = 0;
  int height_px_ = 0;
  Matrix3 to_ycbcr_{};  // between codes
  std::array<float, 3> zero_codes_{};
  std::array<std::vector<float>, 2> mixed_;
  std::vector<float> luma_;
  std::array<std::array<std::vector<float>, 2>, 2> chroma_sums_;  // [row of two][Cb or Cr]
  std::array<int, 2> summed_rows_{};
};

}  // namespace hdrb
