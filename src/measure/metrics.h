// The metrics of BBC R&D White Paper 341 (BT.2163 Annex 2) and of SMPTE ST 2094-40, from what the
// kernel has gathered.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "measure/frame_light.h"
#include "measure/light_histogram.h"

namespace hdrb {

// The rank, from 1, of a percentile among `count` sorted values.
uint64_t nearest_rank(double percent, uint64_t count);

// Reads a list such as "10,50,99.5". Throws std::invalid_argument, naming the bad item.
std::vector<double> parse_percentiles(std::string_view text);

// Metrics 2 to 5.
void add_scaled_metrics(std::span<const LightHistogram::Bin> bins, const MeterConfig& config,
                        MetricValues& values);

// Metrics 8 to 10. With sampled rows, p100 is left out: it is a peak that they could miss.
void add_distribution_metrics(std::span<const LightHistogram::Bin> bins, const MeterConfig& config,
                              MetricValues& values);

// One frame's part of the scene statistics of SMPTE ST 2094-40, from the histogram and the mean of
// max(R, G, B), and from the largest R, G and B.
void add_st2094_metrics(std::span<const LightHistogram::Bin> bins,
                        const std::array<float, 3>& peak_nits, double mean_nits,
                        MetricValues& values);

// Metric 7 leaves out this many pixels at each end of a side.
constexpr int outer_quarter_px(int side_px) { return side_px / 4; }

}  // namespace hdrb
