// A picture's light on a grid of cells, which is what flashes are found from.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "pixels/float_row.h"
#include "pixels/picture.h"

namespace hdrb {

constexpr int kGridColumns = 480;
constexpr int kGridRows = 270;

// Where part `index` begins, of a side that is cut into `count` parts of whole units.
constexpr int part_start(int index, int count, int side) { return index * side / count; }
// The part that holds this unit.
constexpr int part_at(int unit, int count, int side) { return ((unit + 1) * count - 1) / side; }

// The sums of linear R, G and B over each cell's pixels, in nits.
struct LightGrid {
  // Every sum and size becomes 0.
  void clear(int column_count, int row_count);
  // Becomes `fine` with fewer cells, each made of whole cells of it.
  void coarsen(const LightGrid& fine, int column_count, int row_count);

  [[nodiscard]] int columns() const { return static_cast<int>(widths_px.size()); }
  [[nodiscard]] int rows() const { return static_cast<int>(heights_px.size()); }
  // Each row is padded with zeros to whole vectors.
  [[nodiscard]] ptrdiff_t stride() const { return (columns() + kMaxLanes - 1) & -kMaxLanes; }
  [[nodiscard]] ChannelRows row(int index);

  std::vector<int> widths_px;
  std::vector<int> heights_px;
  std::array<std::vector<float>, 3> sums;
};

// The grids of one picture, while the workers fill them: one, or one for each field.
class PictureGrids {
 public:
  void begin(const Picture& picture);
  // Call when every band is done.
  void finish();
  // In the order in which they are shown.
  [[nodiscard]] std::span<const LightGrid> grids() const { return grids_; }

  // Rows and columns count from the corner of the picture's region.
  [[nodiscard]] int field_of(int y) const { return grids_.size() == 1 ? 0 : (y + first_y_) & 1; }
  [[nodiscard]] int cell_column(int x) const { return part_at(x, grids_[0].columns(), width_px_); }
  [[nodiscard]] bool ends_cell_row(int y) const { return cell_row(y) != cell_row(y + 1); }
  // Where the band that holds row `y` adds that row's light. No other band writes there.
  [[nodiscard]] ChannelRows cells_for(int field, int y);

 private:
  [[nodiscard]] int cell_row(int y) const { return part_at(y, grids_[0].rows(), height_px_); }
  [[nodiscard]] bool cuts_cell_row(int y) const { return y > 0 && !ends_cell_row(y - 1); }

  int width_px_ = 0;
  int height_px_ = 0;
  int first_y_ = 0;  // a row of the first field
  std::vector<LightGrid> grids_;
  // For each band, its part of a row of cells that began in the band above.
  std::vector<LightGrid> remainders_;
};

}  // namespace hdrb
