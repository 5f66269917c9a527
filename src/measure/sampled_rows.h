// Which rows are measured with MeterConfig::row_step.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace hdrb {

constexpr int kMaxRowStep = 16;

// One row from each group of `row_step` rows; the last group may be shorter. Its place in the group
// follows the golden ratio. That sequence never repeats and covers all places evenly, so neither
// fields nor a regular pattern line up with it.
inline std::vector<int> sampled_rows(int height_px, int row_step) {
  constexpr uint32_t kGoldenFraction = 0x9E3779B9;  // of 2^32
  std::vector<int> rows;
  rows.reserve(height_px / row_step + 1);
  uint32_t place = 0;
  for (int top = 0; top < height_px; top += row_step, place += kGoldenFraction) {
    const uint64_t group_rows = std::min(row_step, height_px - top);
    rows.push_back(top + static_cast<int>((place * group_rows) >> 32));
  }
  return rows;
}

}  // namespace hdrb
