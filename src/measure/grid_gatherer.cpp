#include "measure/grid_gatherer.h"

#include <algorithm>
#include <bit>

namespace hdrb {

void GridGatherer::begin_strip(PictureGrids& grids, const Region& region, Strip strip) {
  grids_ = &grids;
  width_px_ = strip.width;
  for (size_t field = 0; field < grids.grids().size(); ++field) {
    for (FloatRow& channel : columns_[field]) {
      channel.reserve(strip.width);
      std::fill_n(channel.data(), strip.width, 0.0F);
    }
  }
  const int cell_px = region.width % kGridColumns == 0 ? region.width / kGridColumns : 0;
  even_cell_px_ = cell_px > 1 && std::has_single_bit(static_cast<unsigned>(cell_px)) ? cell_px : 0;
  cell_columns_.resize(even_cell_px_ > 0 ? 1 : strip.width);
  for (size_t i = 0; i < cell_columns_.size(); ++i)
    cell_columns_[i] = grids.cell_column(strip.x - region.x + strip.offset_px(static_cast<int>(i)));
}

ChannelRows GridGatherer::columns_of(int field) const {
  return {columns_[field][0].data(), columns_[field][1].data(), columns_[field][2].data()};
}

void GridGatherer::add_to_cells(int y, const MeterKernels& kernels, double nits_per_unit) {
  const auto to_nits = static_cast<float>(nits_per_unit);
  for (int field = 0; field < static_cast<int>(grids_->grids().size()); ++field) {
    const ChannelRows columns = columns_of(field);
    const ChannelRows cells = grids_->cells_for(field, y);
    if (even_cell_px_ > 0) {
      for (int c = 0; c < 3; ++c) {
        kernels.fold_columns(columns[c], width_px_, even_cell_px_, to_nits,
                             cells[c] + cell_columns_[0]);
      }
    } else {
      for (int i = 0; i < width_px_; ++i) {
        for (int c = 0; c < 3; ++c) cells[c][cell_columns_[i]] += columns[c][i] * to_nits;
      }
      for (float* channel : columns) std::fill_n(channel, width_px_, 0.0F);
    }
  }
}

}  // namespace hdrb
