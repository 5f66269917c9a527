#include "programme/level_histogram.h"

#include <algorithm>
#include <cmath>

namespace hdrb {

void LevelHistogram::add(double nits, double weight) {
  constexpr int kLowestStop = -30;
  constexpr int kStopCount = 47;
  constexpr int kBinsPerStop = 1024;
  const double stops = nits > 0.0 ? std::log2(nits) - kLowestStop : 0.0;
  const auto index =
      static_cast<int>(std::clamp(stops * kBinsPerStop, 0.0, kStopCount * kBinsPerStop - 1.0));
  stops_.resize(kStopCount);
  std::vector<Bin>& stop = stops_[index / kBinsPerStop];
  stop.resize(kBinsPerStop);
  Bin& bin = stop[index % kBinsPerStop];
  bin.weight += weight;
  bin.max_nits = std::max(bin.max_nits, nits);
  total_weight_ += weight;
}

double LevelHistogram::percentile_nits(double percent) const {
  // The margin absorbs rounding in the weights: the first frame's is rounded to a nanosecond.
  const double wanted = total_weight_ * percent / 100.0 * (1.0 - 1e-8);
  double passed = 0.0;
  double nits = 0.0;
  for (const std::vector<Bin>& stop : stops_) {
    for (const Bin& bin : stop) {
      if (bin.weight == 0.0) continue;
      nits = bin.max_nits;
      passed += bin.weight;
      if (passed >= wanted) return nits;
    }
  }
  return nits;
}

}  // namespace hdrb
