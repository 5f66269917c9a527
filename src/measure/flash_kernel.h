// The vector loops that find which cells of a grid have changed. Each takes one padded row.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "colour/linear_algebra.h"
#include "measure/flash_counter.h"
#include "pixels/instruction_set.h"

namespace hdrb {

// From a signal's linear RGB to what the tests need.
struct FlashColours {
  Vector3 luminance;
  Vector3 red;             // R in BT.709
  Vector3 rgb_sum;         // R + G + B in BT.709
  Vector3 u_numerator;     // 4X
  Vector3 v_numerator;     // 9Y
  Vector3 uv_denominator;  // X + 15Y + 3Z
  bool is_hdr;
};

struct CellRow {
  std::array<const float*, 3> sums;
  const float* column_weights;  // with row_weight, these turn a sum into a mean in nits
  float row_weight;
  int count;
};

// An extreme that is out of use, because the cell's next change must go the other way.
constexpr float kNoDarkest = -1.0F;
constexpr float kNoBrightest = 1e9F;

struct LuminanceRow {
  // Since the cell's last change.
  float* darkest;
  float* brightest;
  // In the current second.
  float* second_darkest;
  float* second_brightest;
  std::array<Stamp*, 2> last_change;
};

// A cell's u′ and v′ in 15 bits each, and in the sign bit whether it is saturated red.
using Chromaticity = int32_t;

struct EarlierRow {
  const Chromaticity* cells;
  Stamp stamp;
};

struct RedRow {
  const Chromaticity* cells;
  std::span<const EarlierRow> earlier;
  std::array<Stamp*, 2> last_change;
  Stamp* last_move;  // to or from red, whether or not it went the other way from the last
};

struct FlashKernels {
  ChangeCounts (*find_luminance_changes)(const FlashColours& colours, const CellRow& cells,
                                         const LuminanceRow& state, Stamp now, bool begins_second);
  // Returns whether any cell is saturated red.
  bool (*to_chromaticities)(const FlashColours& colours, const CellRow& cells, Chromaticity* out);
  ChangeCounts (*find_red_changes)(const RedRow& row, int count, Stamp now);
};

FlashKernels flash_kernels(InstructionSet set);

}  // namespace hdrb
