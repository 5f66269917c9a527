// A file states its colour twice, in the container and in the stream. This decides what to believe.
#pragma once

#include <optional>
#include <string>

#include "base/warning.h"
#include "colour/resolve.h"
#include "colour/signal.h"

namespace hdrb {

// Code points of ITU-T H.273. An empty member is not stated.
struct StatedColour {
  std::optional<int> transfer{};
  std::optional<int> primaries{};
  std::optional<int> matrix{};
  std::optional<Range> range{};

  bool operator==(const StatedColour&) const = default;
};

// Leaves out the codes that H.273 calls unspecified or reserved.
StatedColour stated_codes(int transfer, int primaries, int matrix, std::optional<Range> range);

// The tags that the codes stand for. The members that describe the samples are left to the caller.
StreamColour colour_of_codes(const StatedColour& codes);

// The codes as GStreamer spells them, such as "bt2100-pq" or "1:1:14:7". Empty if it can spell
// none.
std::string colorimetry_of_codes(const StatedColour& codes);

struct ColourStatements {
  StatedColour container{};
  StatedColour stream{};
  std::optional<int> alternative_transfer{};  // from the stream's SEI
};

struct BelievedColour {
  StatedColour codes;
  std::optional<Warning> warning;  // names both sides of each disagreement
};

// PQ or HLG beats SDR, which is what tools write by default; otherwise the stream wins. Primaries
// and matrix come first from the side that gave the transfer. The range is full if either says so.
BelievedColour reconcile_colour(const ColourStatements& statements);

}  // namespace hdrb
