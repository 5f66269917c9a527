// The display mapper's vector loops, for one instruction set. A run is a row's even pixels, or its
// odd ones, padded to a whole vector. A position is R′, G′ or B′ on the LightModel's SignalScale.
#pragma once

#include <array>

#include "display/map_tables.h"
#include "pixels/instruction_set.h"
#include "pixels/strip_reader.h"

namespace hdrb {

// Pairs of opposite neighbours of each pixel in a run.
using DecontourTaps = std::array<std::array<const float*, 2>, 4>;

// Working rows for a look-up in a TableOverLight.
struct LookupRows {
  int32_t* words;
  float* fractions;
};

struct MapKernels {
  SampleKernels samples;

  // `count` is of pairs of pixels.
  void (*to_positions)(const RgbConversion& conversion, const RowSamples& samples, int count,
                       const ChannelRows& even, const ChannelRows& odd);
  // Averages one channel with its taps, where the tables flag it. `limit` is one source code.
  void (*decontour)(const MapTables& tables, const float* positions, const DecontourTaps& taps,
                    float limit, int count, float* out);
  // Applies the source's curve to one channel.
  void (*to_light)(const LightModel& model, const float* positions, int count, float* out);
  // To light above the target's black, in its primaries.
  void (*to_target_light)(const MapTables& tables, const ChannelRows& run, int count);
  void (*roll_off)(const TableOverLight& tone, double range_nits, const ChannelRows& run, int count,
                   const LookupRows& scratch);
  // `thresholds` are the dither's, for 16 pixels of the run.
  void (*to_codes)(const MapTables& tables, const float* thresholds, float* run, int count,
                   const LookupRows& scratch);
};

MapKernels map_kernels(InstructionSet set, const LightModel& model);

}  // namespace hdrb
