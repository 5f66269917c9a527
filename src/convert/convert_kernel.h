// The converter's vector loops, for one instruction set.
//
// A run is a stretch of a row that fits the first-level cache. Its three channels each hold `pairs`
// even pixels and then, from kOddOffset on, as many odd ones. The loops run on to a whole vector.
#pragma once

#include <array>
#include <cstdint>

#include "convert/light_change.h"
#include "convert/signal_curve.h"
#include "pixels/instruction_set.h"
#include "pixels/light_model.h"
#include "pixels/prefetch.h"
#include "pixels/strip_reader.h"

namespace hdrb {

constexpr int kRunPairs = 320;
// With room for a filter's taps between the even pixels and the odd ones.
constexpr int kOddOffset = kRunPairs + kMaxLanes;

// sample = round(value · gain + zero_code) << shift_bits
struct CodeScale {
  float gain;
  float zero_code;
  int shift_bits;
};

using FilterWeights = std::array<float, 4>;

struct ConvertKernels {
  SampleKernels samples;

  // From pair `first_pair` of the row on.
  void (*to_positions)(const RgbConversion& conversion, const RowSamples& samples, int first_pair,
                       int pairs, const ChannelRows& run);
  // To the light that LightChange::matrix gives.
  void (*to_light)(const LightModel& model, const LightChange& change, const ChannelRows& run,
                   int pairs, const std::array<PrefetchRuns, 3>& prefetch);
  // On to the levels of HLG's scene light. Null for PQ.
  void (*to_scene)(const LightChange& change, const ChannelRows& run, int pairs);
  // Writes Y′ as 16-bit samples, and leaves R′ − Y′ and B′ − Y′ in the red and blue channels.
  void (*to_signal)(const SignalCurve& curve, const CodeScale& scale, const ChannelRows& run,
                    int pairs, uint8_t* luma, const std::array<PrefetchRuns, 3>& prefetch);

  // One channel to 16-bit samples, one for each pixel.
  void (*to_samples)(const CodeScale& scale, const float* channel, int pairs, uint8_t* samples);
  // One value for each pair: of the pixel before it, its own two, and the pixel after it.
  void (*filter_across)(const FilterWeights& weights, const float* channel, int pairs, float* out);
  // Four rows of such values to one row of 16-bit samples.
  void (*filter_down)(const FilterWeights& weights, const std::array<const float*, 4>& rows,
                      const CodeScale& scale, int count, uint8_t* samples);
};

ConvertKernels convert_kernels(InstructionSet set, const LightModel& model,
                               RgbConversion::Form form, const LightChange& change,
                               Transfer target);

}  // namespace hdrb
