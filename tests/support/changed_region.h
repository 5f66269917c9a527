// Finds what was drawn on a picture.
#pragma once

#include <algorithm>

#include "support/coded_picture.h"

namespace hdrb::test {

inline Region changed_region(const CodedPicture& before, const CodedPicture& after) {
  int left = before.width_px;
  int top = before.height_px;
  int right = 0;
  int bottom = 0;
  for (int y = 0; y < before.height_px; ++y) {
    for (int x = 0; x < before.width_px; ++x) {
      const int column = x >> before.grid.shift_x;
      const int row = y >> before.grid.shift_y;
      if (before.at(0, x, y) == after.at(0, x, y) &&
          before.at(1, column, row) == after.at(1, column, row) &&
          before.at(2, column, row) == after.at(2, column, row))
        continue;
      left = std::min(left, x);
      top = std::min(top, y);
      right = std::max(right, x + 1);
      bottom = std::max(bottom, y + 1);
    }
  }
  return right > 0 ? Region{left, top, right - left, bottom - top} : Region{};
}

}  // namespace hdrb::test
