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
  int stride = 1;
  if (grid.interleaved_fields && last > first) {
    stride = 2;
    first += (first ^ y) & 1;
    last -= (last ^ y) & 1;
  }
  const double row = std::clamp<double>((y - grid.site_y_px) / (1 << grid.shift_y), first, last);
  const int near = first + stride * static_cast<int>(std::lround((row - first) / stride));
  const double distance = (row - near) / stride;
  const int far = distance > 0.0 ? near + stride : distance < 0.0 ? near - stride : near;
  return {near, far, static_cast<float>(std::abs(distance))};
}

}  // namespace hdrb
