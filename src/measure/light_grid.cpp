#include "measure/light_grid.h"

#include <algorithm>
#include <numeric>

#include "pixels/strip.h"

namespace hdrb {
namespace {

static_assert(kMaxPictureSidePx / kGridRows < kBandRows, "a cell lies in at most two bands");

void add_cells(const float* from, int count, float* to) {
  for (int i = 0; i < count; ++i) to[i] += from[i];
}

template <class Value>
Value sum_of_part(const Value* values, int index, int count, int side) {
  return std::accumulate(values + part_start(index, count, side),
                         values + part_start(index + 1, count, side), Value{});
}

// A row of cells that is one pixel high lies in one field. The other field takes the next row's.
void fill_empty_rows(LightGrid& grid) {
  for (int row = 0; row < grid.rows(); ++row) {
    if (grid.heights_px[row] > 0) continue;
    const int neighbour = row > 0 ? row - 1 : 1;
    grid.heights_px[row] = grid.heights_px[neighbour];
    for (int c = 0; c < 3; ++c)
      std::copy_n(grid.row(neighbour)[c], grid.columns(), grid.row(row)[c]);
  }
}

}  // namespace

void LightGrid::clear(int column_count, int row_count) {
  widths_px.assign(column_count, 0);
  heights_px.assign(row_count, 0);
  for (std::vector<float>& channel : sums) {
    channel.resize(stride() * row_count);
    std::ranges::fill(channel, 0.0F);
  }
}

ChannelRows LightGrid::row(int index) {
  const ptrdiff_t start = index * stride();
  return {&sums[0][start], &sums[1][start], &sums[2][start]};
}

void LightGrid::coarsen(const LightGrid& fine, int column_count, int row_count) {
  clear(column_count, row_count);
  for (int i = 0; i < column_count; ++i)
    widths_px[i] = sum_of_part(fine.widths_px.data(), i, column_count, fine.columns());
  for (int j = 0; j < row_count; ++j) {
    heights_px[j] = sum_of_part(fine.heights_px.data(), j, row_count, fine.rows());
    const int end = part_start(j + 1, row_count, fine.rows());
    for (int c = 0; c < 3; ++c) {
      std::array<float, kGridColumns> down{};
      for (int y = part_start(j, row_count, fine.rows()); y < end; ++y)
        add_cells(&fine.sums[c][y * fine.stride()], fine.columns(), down.data());
      float* cells = row(j)[c];
      for (int i = 0; i < column_count; ++i)
        cells[i] = sum_of_part(down.data(), i, column_count, fine.columns());
    }
  }
}

void PictureGrids::begin(const Picture& picture) {
  width_px_ = picture.region.width;
  height_px_ = picture.region.height;
  first_y_ = picture.region.y + (picture.field_order == FieldOrder::bottom_first ? 1 : 0);
  const size_t count = picture.field_order != FieldOrder::progressive && height_px_ > 1 ? 2 : 1;
  grids_.resize(count);
  remainders_.resize(count);
  const int columns = std::min(width_px_, kGridColumns);
  for (LightGrid& remainders : remainders_) remainders.clear(columns, band_count(picture));
  for (LightGrid& grid : grids_) {
    grid.clear(columns, std::min(height_px_, kGridRows));
    for (int i = 0; i < columns; ++i)
      grid.widths_px[i] = part_start(i + 1, columns, width_px_) - part_start(i, columns, width_px_);
  }
  for (int y = 0; y < height_px_; ++y) ++grids_[field_of(y)].heights_px[cell_row(y)];
}

ChannelRows PictureGrids::cells_for(int field, int y) {
  const int band = y / kBandRows;
  const int top = band * kBandRows;
  const bool is_remainder = cuts_cell_row(top) && cell_row(y) == cell_row(top);
  return is_remainder ? remainders_[field].row(band) : grids_[field].row(cell_row(y));
}

void PictureGrids::finish() {
  for (size_t field = 0; field < grids_.size(); ++field) {
    LightGrid& grid = grids_[field];
    for (int top = 0; top < height_px_; top += kBandRows) {
      for (int c = 0; c < 3 && cuts_cell_row(top); ++c) {
        add_cells(remainders_[field].row(top / kBandRows)[c], grid.columns(),
                  grid.row(cell_row(top))[c]);
      }
    }
    fill_empty_rows(grid);
  }
}

}  // namespace hdrb
