// The metrics of BBC R&D White Paper 341 (BT.2163 Annex 2), from what the kernel has gathered.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "measure/frame_light.h"
#include "measure/luminance_histogram.h"

namespace hdrb {

// The rank, from 1, of a percentile among `count` sorted values.
uint64_t nearest_rank(double percent, uint64_t count);

// Reads a list such as "10,50,99.5". Throws std::invalid_argument, naming the bad item.
std::vector<double> parse_percentiles(std::string_view text);

// Metrics 2 to 5.
void add_scaled_metrics(std::span<const LuminanceHistogram::Bin> bins, const MeterConfig& config,
                        MetricValues& values);

// Metrics 8 to 10.
void add_distribution_metrics(std::span<const LuminanceHistogram::Bin> bins,
                              const MetricOptions& options, MetricValues& values);

// Metric 6 weighs a pixel by cos θ / θ², with θ its angle from the centre of the screen.
constexpr double kViewingDistancePictureHeights = 3.2;
double smallest_tan_squared();
double viewing_weight(double tan_squared);
// A cubic in tan² θ, lowest power first, for viewing_weight() · tan² θ up to 45°.
const std::array<double, 4>& viewing_weight_cubic();

// Metric 7 leaves out this many pixels at each end of a side.
constexpr int outer_quarter_px(int side_px) { return side_px / 4; }

}  // namespace hdrb
