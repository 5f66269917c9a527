// Which of a picture's dark edges are letterbox or pillarbox bars.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "pixels/picture.h"

namespace hdrb {

// The narrowest picture between bars: 9:16 video fills about this share of a 16:9 frame.
constexpr double kMinActiveShare = 0.3;

// Opposite bars are equal, but for rounding to whole blocks.
inline bool are_centred(int side_px, int first_px, int second_px) {
  return std::abs(first_px - second_px) <= std::max(2, side_px / 100);
}

// The bars within the `dark` edges of a picture; all 0 if it has none. Bars are centred, so
// darkness that reaches further in on one side is picture. They also run the whole way across:
// a picture with dark edges on all four sides is a window on black.
inline Margins centred_bars(const Margins& dark, int width_px, int height_px) {
  constexpr double kWholeSideShare = 0.97;
  const auto centre = [](int side_px, int& first_px, int& second_px) {
    if (!are_centred(side_px, first_px, second_px))
      first_px = second_px = std::min(first_px, second_px);
    if (side_px - first_px - second_px < kMinActiveShare * side_px) first_px = second_px = 0;
  };
  Margins bars = dark;
  centre(width_px, bars.left, bars.right);
  centre(height_px, bars.top, bars.bottom);
  if (width_px - dark.left - dark.right < kWholeSideShare * width_px) bars.top = bars.bottom = 0;
  if (height_px - dark.top - dark.bottom < kWholeSideShare * height_px) bars.left = bars.right = 0;
  return bars;
}

}  // namespace hdrb
