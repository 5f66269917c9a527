// One worker's pass over a band of rows, with its working rows.
//
// Chroma is subsampled by a triangle filter, two chroma samples wide, about its sited position.
#pragma once

#include <array>

#include "convert/code_writer.h"
#include "convert/convert_kernel.h"

namespace hdrb {

// A band also converts the rows beside it that its chroma needs, so it is taller than the meter's.
constexpr int kConvertBandRows = 128;

struct ConvertJob {
  const Picture& source;
  const RgbConversion& conversion;
  const LightModel& model;
  const LightChange& change;
  const SignalCurve& curve;
  const ConvertKernels& kernels;
  const WritablePicture& destination;
};

class BandConverter {
 public:
  explicit BandConverter(const SampleKernels& kernels) : reader_(kernels) {}

  void convert(const ConvertJob& job, int band);

 private:
  // The rows of pixels that a row of chroma is made from.
  struct RowTaps {
    std::array<int, 4> rows;
    FilterWeights weights;
  };

  void begin(const ConvertJob& job);
  [[nodiscard]] static RowTaps taps_for(const Picture& layout, int chroma_row);
  void convert_row(const ConvertJob& job, int y, bool keeps_luma);
  void subsample_run(const ConvertJob& job, int c, int y, int first_pair, int pairs);
  void write_chroma(const ConvertJob& job, int row, const RowTaps& taps);
  [[nodiscard]] float* difference(int c) const { return run_[c == 1 ? 2 : 0].data(); }
  [[nodiscard]] float* subsampled(int c, int y) const {
    return subsampled_[y & ring_mask_][c - 1].data();
  }

  BasicStripReader reader_;
  CodeWriter writer_;
  std::array<CodeScale, 3> scales_{};
  FilterWeights weights_across_{};
  std::array<FloatRow, 3> run_;
  // The last rows' colour differences, once they are filtered across.
  std::array<std::array<FloatRow, 2>, 8> subsampled_;
  int ring_mask_ = 0;
  std::array<float, 2> pixel_before_run_{};
};

}  // namespace hdrb
