// The panel's colours, as the signal that shows them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "colour/signal.h"

namespace hdrb {

enum class Colour { white, label, line, track, il, il_area, til, ilr, alarm, black, count };

// Cairo draws in R′G′B′ of the stream's own transfer and primaries, so that no pixel needs a curve
// applied. Its 8 bits span only the signals that the panel uses, which makes white exact.
struct Palette {
  // `white_nits` applies to HDR.
  Palette(const Signal& signal, double white_nits);

  [[nodiscard]] uint32_t rgb(Colour colour) const { return colours[static_cast<size_t>(colour)]; }

  double full_scale_signal = 0.0;
  std::array<uint32_t, static_cast<size_t>(Colour::count)>
      colours{};  // 0xRRGGBB; 255 is full scale
};

}  // namespace hdrb
