// The vector loops that check a signal's range, after EBU R 103.
#pragma once

#include <array>
#include <cstdint>

#include "pixels/instruction_set.h"
#include "pixels/strip_reader.h"

namespace hdrb {

// On this scale, R 103's range of −5% to 105% runs from −1 to 1.
constexpr SignalScale kRangeScale{.scale = 1 / 0.55, .origin = -0.5 / 0.55};

// R′G′B′ of a strip's row, on kRangeScale. Each run has room for a vector at either end.
struct SignalRow {
  ChannelRows even;
  ChannelRows odd;
};

struct RangeKernels {
  // Returns false only if every pixel is within the range.
  bool (*to_signal)(const RgbConversion& conversion, const RowSamples& samples, int width_px,
                    const SignalRow& row);
  // Filters the middle one of three rows, and counts its pixels from `left_px`, which is even, up
  // to `right_px` that lie outside the range. The strip's edge pixels repeat.
  int (*count_outside)(const std::array<SignalRow, 3>& rows, const SignalRow& scratch, int width_px,
                       int left_px, int right_px);
  // The bits that are set in any luma sample.
  uint32_t (*luma_bits)(const RowSamples& samples, int width_px);
};

RangeKernels range_kernels(InstructionSet set, RgbConversion::Form form);

}  // namespace hdrb
