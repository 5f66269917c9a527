// What the cells of one grid remember, and the areas that flash on it.
#pragma once

#include <array>
#include <vector>

#include "measure/flash_counter.h"
#include "measure/flash_kernel.h"
#include "measure/light_grid.h"

namespace hdrb {

// Percentages of the picture.
struct FlashAreas {
  double luminance = 0.0;
  double red = 0.0;

  bool operator==(const FlashAreas&) const = default;
};

class FlashCells {
 public:
  FlashCells(const LightGrid& shape, const FlashKernels& kernels);

  [[nodiscard]] bool fits(const LightGrid& grid) const {
    return grid.columns() == columns_ && grid.rows() == rows_;
  }
  void begin_second(int elapsed_ms);
  // `gain` scales the grid's light. Each picture's stamp is later than the last one's. `slides` is
  // as for FlashCounter.
  FlashAreas feed(const LightGrid& grid, const FlashColours& colours, double gain, Stamp now,
                  SlideFinder* slides);

 private:
  struct PastPicture {
    Stamp stamp = kLongAgo;
    std::vector<Chromaticity> cells;
    std::vector<bool> row_has_red;
  };

  void make_room_for_picture(Stamp now);
  ChangeCounts find_red_changes(int row, ptrdiff_t start, int count, Stamp now);

  FlashKernels kernels_;
  int columns_;
  int rows_;
  size_t padded_count_;
  bool begins_second_ = false;
  std::vector<float> column_weights_;

  FlashCounter luminance_;
  std::vector<float> darkest_;
  std::vector<float> brightest_;
  std::vector<float> second_darkest_;
  std::vector<float> second_brightest_;

  FlashCounter red_;
  Stamps last_red_move_;
  std::vector<PastPicture> pictures_;  // the newest last; those out of use are stamped kLongAgo
  std::vector<EarlierRow> earlier_rows_;
};

}  // namespace hdrb
