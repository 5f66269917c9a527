// Which two chroma samples a pixel lies between. Edge samples repeat.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "pixels/picture.h"

namespace hdrb {

// The value is sample[near] · (1 − far_weight) + sample[far] · far_weight, and far_weight ≤ ½.
struct ChromaTaps {
  int near;
  int far;
  float far_weight;
};

inline ChromaTaps chroma_rows_for(const Picture& picture, int y) {
  const ChromaGrid& grid = picture.chroma;
  if (grid.shift_y == 0) return {y, y, 0.0F};
  int first = picture.region.y >> grid.shift_y;
  int last = (picture.region.bottom() - 1) >> grid.shift_y;
  const bool by_field = grid.interleaved_fields && last > first;
  if (by_field) {
    first += (first ^ y) & 1;
    last -= (last ^ y) & 1;
  }
  const int stride_shift = by_field ? 1 : 0;
  // In whole numbers, which is quicker: every siting is a multiple of an eighth of a pixel.
  const int row_shift = 3 + grid.shift_y;
  const int step_shift = row_shift + stride_shift;
  const int site = static_cast<int>(8 * grid.site_y_px);
  const int from_first =
      std::clamp(8 * y - site - (first << row_shift), 0, (last - first) << row_shift);
  const int steps = (from_first + (1 << (step_shift - 1))) >> step_shift;
  const int distance = from_first - (steps << step_shift);
  const int near = first + (steps << stride_shift);
  const int direction = distance > 0 ? 1 : distance < 0 ? -1 : 0;
  return {near, near + direction * (1 << stride_shift),
          static_cast<float>(std::abs(distance)) / static_cast<float>(1 << step_shift)};
}

}  // namespace hdrb
