// Reads single pixels from a picture of any format, for measures that need only a few.
#pragma once

#include <span>
#include <vector>

#include "colour/encoding.h"
#include "pixels/picture.h"

namespace hdrb {

class PointSampler {
 public:
  // The picture must outlive the sampler. Coordinates count from the corner of its region.
  PointSampler(const Picture& picture, const Signal& signal);

  void select_row(int y);

  // Adds component `c`'s code at each of the pixels `xs` of the selected row to its place in
  // `sums`. Chroma is not interpolated.
  void add_codes(int c, std::span<const int> xs, std::span<int> sums) const;

  // 1 for a grey picture, and otherwise 3.
  [[nodiscard]] int component_count() const { return picture_.has_chroma ? 3 : 1; }

  // From the components' codes, or means of codes, to Y′CbCr (or ICtCp) with a nominal range of 1.
  // R′G′B′ is converted.
  [[nodiscard]] Vector3 ycbcr(const Vector3& codes) const;
  // Y′ at a pixel of the selected row.
  [[nodiscard]] double luma(int x) const;

 private:
  const Picture& picture_;
  bool is_rgb_;
  Matrix3 from_rgb_;
  std::array<Quantisation, 3> quantisations_{};
  std::array<const uint8_t*, 3> rows_{};  // each component's first sample
  std::vector<uint8_t> unpacked_;
};

}  // namespace hdrb
