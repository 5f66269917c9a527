#include "measure/light_histogram.h"

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace hdrb {

int LightHistogram::bin_of(float nits) {
  return (std::bit_cast<int32_t>(std::clamp(nits, kLowestNits, kHighestNits)) >> kDroppedBits) -
         kFirstKey;
}

void LightHistogram::clear() {
  counts_.resize(kBinCount);
  if (min_nits_ <= max_nits_) {
    std::fill(counts_.begin() + bin_of(min_nits_), counts_.begin() + bin_of(max_nits_) + 1,
              std::array<uint32_t, 2>{});
  }
  min_nits_ = std::numeric_limits<float>::max();
  max_nits_ = 0.0F;
}

void LightHistogram::widen(NitsRange range) {
  min_nits_ = std::min(min_nits_, range.lowest);
  max_nits_ = std::max(max_nits_, range.highest);
}

void LightHistogram::add(const int32_t* bins, int count, NitsRange range) {
  widen(range);
  std::array<uint32_t, 2>* counts = counts_.data();
  if (bin_of(range.lowest) == bin_of(range.highest)) {
    counts[bins[0]][0] += count;
    return;
  }
  // Neighbours often share a bin, so the pixels are taken in turn from parts that are far apart.
  // A load may have to wait for the addresses of earlier stores, so many bins are loaded at once.
  constexpr int kParts = 8;
  const ptrdiff_t part_px = ptrdiff_t{count} / kParts / 2 * 2;
  for (ptrdiff_t i = 0; i < part_px; i += 2) {
    uint64_t pairs[kParts];
#pragma GCC unroll 8
    for (int part = 0; part < kParts; ++part)
      std::memcpy(&pairs[part], bins + part * part_px + i, sizeof(uint64_t));
#pragma GCC unroll 8
    for (const uint64_t pair : pairs) ++counts[pair & 0xffffffff][0];
#pragma GCC unroll 8
    for (const uint64_t pair : pairs) ++counts[pair >> 32][1];
  }
  for (ptrdiff_t i = kParts * part_px; i < count; ++i) ++counts[bins[i]][0];
}

void LightHistogram::merge(const LightHistogram& other) {
  const int last = bin_of(other.max_nits_);
  for (int bin = bin_of(other.min_nits_); bin <= last; ++bin)
    counts_[bin][0] += other.counts_[bin][0] + other.counts_[bin][1];
  widen({other.min_nits_, other.max_nits_});
}

void LightHistogram::list_bins(std::vector<Bin>& bins) const {
  bins.clear();
  const int last = bin_of(max_nits_);
  for (int bin = bin_of(min_nits_); bin <= last; ++bin) {
    const uint32_t count = counts_[bin][0] + counts_[bin][1];
    if (count == 0) continue;
    const auto middle =
        std::bit_cast<float>((bin + kFirstKey) << kDroppedBits | 1 << (kDroppedBits - 1));
    bins.push_back({bin == 0 ? 0.0 : std::clamp(middle, min_nits_, max_nits_), count});
  }
}

}  // namespace hdrb
