// The colour description and the layout of timecode in a sequence parameter set's VUI.
#pragma once

#include <cstdint>
#include <optional>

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

// What is needed to read H.264's picture timing SEI.
struct PictureTimingLayout {
  uint32_t delay_bits = 0;
  uint32_t time_offset_bits = 24;
};

// Nothing if that SEI can hold no timecode.
std::optional<PictureTimingLayout> read_h264_timing_layout(Bytes payload);

}  // namespace hdrb
