// One worker's part in filling a picture's grids. It sums a strip's light down each column, and
// then across each cell.
#pragma once

#include <array>
#include <vector>

#include "measure/kernel.h"
#include "measure/light_grid.h"

namespace hdrb {

class GridGatherer {
 public:
  void begin_strip(PictureGrids& grids, const Region& region, Strip strip);
  // Where the kernel adds the light of row `y`, in the model's units and in split order.
  [[nodiscard]] ChannelRows columns_for(int y) const { return columns_of(grids_->field_of(y)); }
  // Whether each even pixel and the next are in one cell.
  [[nodiscard]] bool keeps_pairs() const { return even_cell_px_ > 0; }
  // Call after the last row of each row of cells, and of the band.
  void add_to_cells(int y, const MeterKernels& kernels, double nits_per_unit);

 private:
  [[nodiscard]] ChannelRows columns_of(int field) const;

  PictureGrids* grids_ = nullptr;
  std::array<std::array<FloatRow, 3>, 2> columns_;  // for each field
  int width_px_ = 0;
  int even_cell_px_ = 0;           // the width of every cell if that is 2, 4, 8 and so on; or 0
  std::vector<int> cell_columns_;  // of each pixel; with even_cell_px_, only of the first
};

}  // namespace hdrb
