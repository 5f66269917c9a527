#include "measure/light_histogram.h"

namespace hdrb {

int LightHistogram::bin_of(float nits) {
  return (std::bit_cast<int32_t>(std::clamp(nits, kLowestNits, kHighestNits)) >> kDroppedBits) -
         kFirstKey;
}

void LightHistogram::clear() {
  counts_.resize(kBinCount);
  if (min_nits_ <= max_nits_) {
    std::fill(counts_.begin() + bin_of(min_nits_), counts_.begin() + bin_of(max_nits_) + 1, 0);
  }
  min_nits_ = std::numeric_limits<float>::max();
  max_nits_ = 0.0F;
}

void LightHistogram::merge(const LightHistogram& other) {
  const int last = bin_of(other.max_nits_);
  for (int bin = bin_of(other.min_nits_); bin <= last; ++bin) counts_[bin] += other.counts_[bin];
  widen(other.min_nits_, other.max_nits_);
}

void LightHistogram::list_bins(std::vector<Bin>& bins) const {
  bins.clear();
  const int last = bin_of(max_nits_);
  for (int bin = bin_of(min_nits_); bin <= last; ++bin) {
    if (counts_[bin] == 0) continue;
    const auto middle =
        std::bit_cast<float>((bin + kFirstKey) << kDroppedBits | 1 << (kDroppedBits - 1));
    bins.push_back({bin == 0 ? 0.0 : std::clamp(middle, min_nits_, max_nits_), counts_[bin]});
  }
}

}  // namespace hdrb
