// One worker's pass over a band for the signal's range and bits. R 103's filter reaches beyond the
// band and the strip, so this pass has strips of its own, which overlap.
#pragma once

#include <array>
#include <cstdint>

#include "measure/range_kernel.h"

namespace hdrb {

struct RangeTotals {
  uint64_t outside_px = 0;
  uint32_t luma_bits = 0;  // those that are set in any sample
};

class RangeMeter {
 public:
  RangeMeter(const SampleKernels& samples, const RangeKernels& kernels)
      : reader_(samples), kernels_(kernels) {}

  // Adds the rows of the region from `top` up to `bottom`. The conversion is to kRangeScale.
  void measure(const Picture& picture, const RgbConversion& conversion, int top, int bottom,
               RangeTotals& totals);

 private:
  struct Row {
    std::array<FloatRow, 6> runs;
    bool may_be_outside = false;

    void reserve(int width_px);
    [[nodiscard]] SignalRow signal() const;
  };
  // The rows from `top`, in steps, of the pixels from `left_px` up to `right_px` of the strip.
  struct Area {
    int left_px;
    int right_px;
    int top;
    int bottom;
    int row_step;
  };

  void measure_area(const Region& region, const RgbConversion& conversion, int width_px,
                    const Area& area, RangeTotals& totals);

  BasicStripReader reader_;
  RangeKernels kernels_;
  std::array<Row, 3> rows_;
  Row scratch_;
};

}  // namespace hdrb
