// The meter's vector loops, for one instruction set.
//
// A row of a strip goes through short loops in turn: from samples to R′G′B′, through the curve, and
// into sums. Each keeps its constants in registers, and the row stays in the first-level cache.
// The channel rows hold first positions on the curve, and then square roots of light; Method::luma
// uses only the first. All rows are in split order (see Strip), and have room to run on to a whole
// vector.
#pragma once

#include <array>
#include <cstdint>

#include "measure/light_histogram.h"
#include "pixels/instruction_set.h"
#include "pixels/light_model.h"
#include "pixels/prefetch.h"
#include "pixels/strip_reader.h"

namespace hdrb {

// A pixel is outside a gamut if its largest component there has this much light, and its smallest
// is negative by more than this share of the largest.
constexpr double kGamutFromNits = 1.0;
constexpr double kGamutMargin = 0.02;

// Each pixel's light in nits, for the metrics.
struct PixelRows {
  float* luminance = nullptr;
  float* max_rgb = nullptr;
  // The rest are for sum_samples_with_channels(). Either set of rows may be null.
  ChannelRows roots{};
  ChannelRows channel_sums{};  // in the model's units
  bool sums_pairs = false;     // it may add each odd pixel to the sum of the even one before it
};

// In nits.
struct RowLight {
  double luminance_sum = 0.0;
  double max_rgb_sum = 0.0;
  float peak = 0.0F;
};

// Of a run of pixels, in nits.
struct ChannelLight {
  std::array<float, 3> peaks;
  double max_rgb_sum;
};

// For the metrics that depend on where a pixel is.
struct ColumnWeights {
  const float* tan_squared;  // of the angle across from the centre of the screen
  const float* in_centre;    // 1 or 0
};

struct SpatialSums {
  double centre_luminance = 0.0;
  double weighted_luminance = 0.0;
  double weight = 0.0;

  void operator+=(const SpatialSums& other) {
    centre_luminance += other.centre_luminance;
    weighted_luminance += other.weighted_luminance;
    weight += other.weight;
  }
};

struct MeterKernels {
  SampleKernels samples;

  void (*to_positions)(const RgbConversion& conversion, const RowSamples& samples, Strip strip,
                       const ChannelRows& rows);
  // Applies the curve to one channel, and pads it with zeros. Being the longest loop, it also does
  // the prefetching.
  void (*to_roots)(const LightModel& model, float* row, int count, const PrefetchRuns& prefetch);
  // Adds each pixel's max(R, G, B), in the model's units, to `column_sums`. Writes `pixels`, padded
  // with zeros, unless they are null.
  RowLight (*sum_light)(const LightModel& model, const ChannelRows& roots, int count,
                        float* column_sums, const PixelRows& pixels);
  // Those three in one loop, for a strip of whole pairs of vectors, up to kStripPx. It leaves no
  // channel rows. Null except where there are registers for all its constants.
  RowLight (*sum_samples)(const LightModel& model, const RgbConversion& conversion,
                          const RowSamples& samples, int count, float* column_sums,
                          const PixelRows& pixels, const std::array<PrefetchRuns, 3>& prefetch);
  // The same, but it also leaves the channel rows, or does add_channels(), or both.
  RowLight (*sum_samples_with_channels)(const LightModel& model, const RgbConversion& conversion,
                                        const RowSamples& samples, int count, float* column_sums,
                                        const PixelRows& pixels,
                                        const std::array<PrefetchRuns, 3>& prefetch);

  // Adds each pixel's R, G and B, in the model's units, to `sums`. Null for Method::luma.
  void (*add_channels)(const LightModel& model, const ChannelRows& roots, int count,
                       const ChannelRows& sums);
  // Adds each run of `cell_px` columns, times `gain`, to one of `cells`, and zeroes the columns.
  // `cell_px` is 2, 4, 8 and so on, and divides `count`.
  void (*fold_columns)(float* columns, int count, int cell_px, float gain, float* cells);
  // Counts the pixels outside a gamut. `to_gamut` is from the model's units to nits in its RGB.
  // Null for Method::luma.
  int (*count_outside_gamut)(const LightModel& model, const ChannelRows& roots, int count,
                             const Matrix3& to_gamut);

  // Measures the pixels under the model's inexact_below_nits again, on its dense curve. Returns
  // whether there were any. Null for HLG, whose formula is exact in the dark.
  bool (*remeasure_darkest)(const LightModel& model, const RgbConversion& dense_conversion,
                            const RowSamples& samples, Strip strip, const PixelRows& pixels);
  // Writes each pixel's max(R, G, B) in nits. Null unless the model is of PQ's three channels.
  ChannelLight (*channel_light)(const LightModel& model, const ChannelRows& roots, int count,
                                float* max_rgb);
  // Writes each value's bin of a LightHistogram. `count` is at least 1.
  NitsRange (*to_bins)(const float* nits, int count, int32_t* bins);
  // Copies the values above `threshold`, from a row padded with zeros. Returns how many.
  int (*select_above)(const float* nits, int count, float threshold, float* out);
  // For a row that lies within 45° of the centre, and is padded with zeros.
  SpatialSums (*weigh)(const float* luminance, int count, const ColumnWeights& columns,
                       double tan_squared_down);
};

MeterKernels meter_kernels(InstructionSet set, const LightModel& model, RgbConversion::Form form);

}  // namespace hdrb
