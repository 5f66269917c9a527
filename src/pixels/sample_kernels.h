// The vector loops that read stored samples, for one instruction set.
#pragma once

#include <cstdint>

namespace hdrb {

// Equally spaced samples. They keep their unused low bits as zeros: the matrix undoes that scale.
struct SampleRun {
  const uint8_t* first;
  int step_bytes;
  int sample_bytes;
  uint32_t mask;  // clears neighbouring samples, and junk in unused bits
  int zero_level;
};

// A function that returns a count does only as much as whole vectors can, from the start. The
// caller does the rest.
struct SampleKernels {
  int lanes;
  // Writes sample − zero_level. Each of the `count` samples must be readable for a whole step.
  int (*to_floats)(const SampleRun& run, int count, float* out);
  // Copies samples into 16-bit ones, unmasked. Reads nothing past the last.
  int (*gather)(const SampleRun& run, int count, uint16_t* out);
  // Spreads v210 groups into 16-bit samples with their bits at the top; the low bits hold junk.
  // Each output needs kV210SlackBytes after it.
  int (*spread_v210)(const uint8_t* groups, int group_count, uint8_t* luma, uint8_t* chroma);
  // out[i] lies `weight` of the way from from[i] to from[i + 1]. Runs on to a whole vector.
  void (*interpolate)(const float* from, float weight, int count, float* out);
};

}  // namespace hdrb
