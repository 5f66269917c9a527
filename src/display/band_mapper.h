// One worker's pass over a band of rows, with its working rows.
#pragma once

#include <array>
#include <vector>

#include "display/map_kernel.h"
#include "pixels/row_writer.h"

namespace hdrb {

struct MapJob {
  const Picture& source;
  const RgbConversion& conversion;
  const MapTables& tables;
  const Signal& target_signal;
  const OutputPicture& destination;
};

class BandMapper {
 public:
  explicit BandMapper(const MapKernels& kernels) : kernels_(kernels), reader_(kernels.samples) {}

  void map(const MapJob& job, int band);

 private:
  // The three channels of a row's even pixels, and of its odd ones.
  struct PhaseRows {
    void reserve(int count);
    [[nodiscard]] ChannelRows phase(int index) const;

    std::array<std::array<FloatRow, 3>, 2> rows;
  };

  [[nodiscard]] const PhaseRows& ring_row(int y) const { return ring_[y % ring_.size()]; }
  void read_positions(const MapJob& job, Strip strip, int y);
  void decontour(const MapJob& job, int y, int phase, int count) const;
  void map_run(const MapJob& job, int y, int phase, int count);

  MapKernels kernels_;
  BasicStripReader reader_;
  RowWriter writer_;
  std::vector<PhaseRows> ring_;  // positions, by row number
  PhaseRows work_;
  std::vector<int32_t> words_;
  FloatRow fractions_;
};

}  // namespace hdrb
