// Which two chroma samples a pixel lies between. Edge samples repeat.
#pragma once

#include <algorithm>
#include <cmath>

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
  const int stride = by_field ? 2 : 1;
  const double row = std::clamp<double>((y - grid.site_y_px) / (1 << grid.shift_y), first, last);
  const double steps = (row - first) * (by_field ? 0.5 : 1.0);
  const int nearest_step = (static_cast<int>(2.0 * steps) + 1) / 2;
  const int near = first + stride * nearest_step;
  const double distance = steps - nearest_step;
  const int far = distance > 0.0 ? near + stride : distance < 0.0 ? near - stride : near;
  return {near, far, static_cast<float>(std::abs(distance))};
}

}  // namespace hdrb
