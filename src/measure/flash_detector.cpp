#include "measure/flash_detector.h"

#include <algorithm>
#include <cmath>

#include "colour/primaries.h"

namespace hdrb {
namespace {

constexpr int kCoarseColumns = 48;
constexpr int kCoarseRows = 27;
constexpr double kFlashSdrWhiteNits = 200.0;
// A third of a second joins the changes of anything faster than three flashes a second.
constexpr int kHoldMs = 334;
constexpr double kLongestFieldS = 0.025;

FlashColours flash_colours(const Signal& signal) {
  const Matrix3 to_bt709 = rgb_to_rgb(signal.primaries, Primaries::bt709);
  const Matrix3 to_xyz = rgb_to_xyz(signal.primaries);
  return {.luminance = luminance_weights(signal.primaries),
          .red = to_bt709[0],
          .rgb_sum = multiply(transposed(to_bt709), Vector3{1, 1, 1}),
          .u_numerator = scaled(to_xyz[0], 4.0),
          .v_numerator = scaled(to_xyz[1], 9.0),
          .uv_denominator = multiply(transposed(to_xyz), Vector3{1, 15, 3}),
          .is_hdr = is_hdr(signal.transfer)};
}

FlashAreas larger_areas(const FlashAreas& a, const FlashAreas& b) {
  return {std::max(a.luminance, b.luminance), std::max(a.red, b.red)};
}

}  // namespace

FlashAreas FlashDetector::feed(std::span<const LightGrid> grids, const Signal& signal,
                               double start_s, double period_s) {
  double time_s = std::max(start_s, 0.0);
  for (const LightGrid& grid : grids) {
    feed_field(grid, signal, std::llround(time_s * kSecondMs));
    time_s += std::min(period_s / 2, kLongestFieldS);
  }
  FlashAreas largest;
  if (!state_) return largest;
  for (const TimedAreas& entry : state_->recent) largest = larger_areas(largest, entry.areas);
  return largest;
}

void FlashDetector::feed_field(const LightGrid& grid, const Signal& signal, int64_t time_ms) {
  coarse_grid_.coarsen(grid, std::min(grid.columns(), kCoarseColumns),
                       std::min(grid.rows(), kCoarseRows));
  if (!state_ || !state_->fine.fits(grid)) {
    state_.reset();  // first, so that two never take memory at once
    state_ = State{{grid, kernels_}, {coarse_grid_, kernels_}};
  }
  auto& [fine, coarse, slides, recent] = *state_;
  if (!recent.empty()) {
    const int64_t last_ms = recent.back().time_ms;
    time_ms = std::max(time_ms, last_ms + 1);
    if (const int64_t seconds = time_ms / kSecondMs - last_ms / kSecondMs; seconds > 0) {
      const auto elapsed_ms = static_cast<int>(std::min<int64_t>(seconds, 60) * kSecondMs);
      fine.begin_second(elapsed_ms);
      coarse.begin_second(elapsed_ms);
    }
  }
  const FlashColours colours = flash_colours(signal);
  const double gain = colours.is_hdr ? 1.0 : kFlashSdrWhiteNits / signal.display.sdr_white_nits;
  const auto now = static_cast<Stamp>(time_ms % kSecondMs);
  slides.feed(grid, gain, time_ms);
  recent.push_back({time_ms, larger_areas(fine.feed(grid, colours, gain, now, nullptr),
                                          coarse.feed(coarse_grid_, colours, gain, now, &slides))});
  while (time_ms - recent.front().time_ms > kHoldMs) recent.pop_front();
}

}  // namespace hdrb
