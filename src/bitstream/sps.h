// The colour description in a sequence parameter set's VUI.
#pragma once

#include "bitstream/nal_units.h"

namespace hdrb {

// As ITU-T H.273 codes: transfer 16 is PQ, and 18 is HLG.
struct ColourCodes {
  static constexpr int kUnspecified = 2;

  int primaries = kUnspecified;
  int transfer = kUnspecified;
  int matrix = kUnspecified;

  bool operator==(const ColourCodes&) const = default;
};

// All is unspecified if the SPS has no description, or is truncated.
ColourCodes read_sps_colour(Bytes payload, Codec codec);

}  // namespace hdrb
