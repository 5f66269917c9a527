// A strip of colour swatches with their names, for an SDR picture.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "panel/placement.h"
#include "panel/text_renderer.h"

namespace hdrb {

struct LegendEntry {
  uint32_t rgb;  // BT.709 R′G′B′, as 0xRRGGBB
  std::string name;
  std::string value;
};

struct LegendImage {
  Region region{};                 // empty if the picture is too small
  std::vector<uint32_t> pixels{};  // opaque ARGB, in unpadded rows
};

LegendImage draw_legend(const PlacementConfig& config, const std::vector<LegendEntry>& entries,
                        const std::string& unit, TextRenderer& text_renderer);

}  // namespace hdrb
