// Reads a picture a row of one vertical strip at a time.
//
// A strip is narrow enough for all its working rows to stay in the first-level cache. The kernels
// take its pixels in pairs, as one vector of even and one of odd pixels. Each then lines up with
// the chroma samples, so interpolation needs no shuffle.
#pragma once

#include <array>
#include <vector>

#include "pixels/float_row.h"
#include "pixels/rgb_conversion.h"
#include "pixels/sample_kernels.h"
#include "pixels/strip.h"

namespace hdrb {

using ChromaRuns = std::array<const float*, 2>;  // Cb and Cr, less their zero level

// One row of chroma, with a value for each pair of pixels.
struct ChromaPhases {
  ChromaRuns even;  // at the even pixel
  ChromaRuns next;  // at the odd pixel, or at the next even one: see RowSamples::odd_is_midway
};

// One row of a strip. It can be read up to a whole vector of pairs; what lies past the strip's
// width is finite, but not the picture's.
struct RowSamples {
  const uint8_t* luma;  // 16 bits a pixel
  uint32_t luma_mask;   // clears junk in unused bits
  ChromaPhases near;    // the two rows that this one lies between
  ChromaPhases far;
  float far_weight;
  bool odd_is_midway;  // between `even` and `next`; otherwise `next` is the odd pixel's chroma
};

// Vector code uses it through StripReader, which supplies its own target's kernels.
class BasicStripReader {
 public:
  explicit BasicStripReader(const SampleKernels& kernels);
  BasicStripReader(const BasicStripReader&) = delete;
  BasicStripReader& operator=(const BasicStripReader&) = delete;
  ~BasicStripReader();

  // The picture and the conversion must outlive the reading of the strip.
  void begin(const Picture& picture, const RgbConversion& conversion, Strip strip);
  // Valid until the next call.
  RowSamples read_row(int y);

 private:
  struct ChromaRow {
    int index = -1;
    ChromaPhases phases{};  // point into the rest
    std::array<FloatRow, 2> sited;
    std::array<FloatRow, 2> even;
    std::array<FloatRow, 2> odd;
  };

  const uint8_t* component_row(int c, int row);
  void unpack_v210(int y);
  const uint8_t* luma_row(int y);
  const ChromaPhases& chroma_row(int index);
  void convert(int c, int row, int column, int stride, int count, float* out);
  void convert_sited(int c, ChromaRow& row);
  void interpolate_across(int c, ChromaRow& row) const;

  SampleKernels kernels_;
  const Picture* picture_ = nullptr;
  const RgbConversion* conversion_ = nullptr;
  Strip strip_;
  double start_ = 0.0;    // of the strip, in chroma samples from the first one under it
  bool cosited_ = false;  // a chroma sample lies on each even pixel, as is usual
  std::vector<uint8_t> unpacked_;
  int unpacked_row_ = -1;
  std::vector<uint16_t> luma_;
  std::array<ChromaRow, 4> chroma_rows_;
};

}  // namespace hdrb
