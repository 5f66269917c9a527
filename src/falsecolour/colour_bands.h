// The ranges of luminance that false colour marks, and their colours.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace hdrb {

// Black is twice the meter's default black floor. 26 and 203 are from Report ITU-R BT.2408.
constexpr const char* kDefaultLevels = "0.01,26,203,400,1000,4000";

// It holds the luminances above `low_nits`, up to and including `high_nits`.
struct ColourBand {
  const char* name;
  uint32_t rgb;  // BT.709 R′G′B′, as 0xRRGGBB
  double low_nits;
  double high_nits;

  // For the legend, without the unit.
  [[nodiscard]] std::string range_text() const;
};

// Darkest first: black, 18% grey, reference white, and three of highlights.
using ColourBands = std::array<ColourBand, 6>;
constexpr size_t kFirstHighlightBand = 3;

// `levels` lists six levels in cd/m², one for each band, or the bands' eight edges. Empty text is
// the default. Throws std::invalid_argument, naming the fault.
ColourBands parse_levels(std::string_view levels);

}  // namespace hdrb
