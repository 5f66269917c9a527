// Counts a picture's pixels by their light. A bin is a float's leading bits, so it is under 0.1%
// wide at every level.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace hdrb {

class LightHistogram {
 public:
  static constexpr int kDroppedBits = 13;
  static constexpr float kLowestNits = 0x1p-34F;  // its bin holds all that is darker, as 0
  static constexpr float kHighestNits = 0x1p16F;
  static constexpr int kFirstKey = std::bit_cast<int32_t>(kLowestNits) >> kDroppedBits;
  static constexpr int kBinCount =
      (std::bit_cast<int32_t>(kHighestNits) >> kDroppedBits) - kFirstKey + 1;

  struct Bin {
    double nits;
    uint32_t count;
  };

  // Empties it. Memory is taken here, so a histogram that is never used costs nothing.
  void clear();
  // The kernel counts here, and then says what range of light it has seen.
  [[nodiscard]] uint32_t* counts() { return counts_.data(); }
  void widen(float min_nits, float max_nits) {
    min_nits_ = std::min(min_nits_, min_nits);
    max_nits_ = std::max(max_nits_, max_nits);
  }

  void merge(const LightHistogram& other);
  // The bins that hold pixels, darkest first.
  void list_bins(std::vector<Bin>& bins) const;

 private:
  static int bin_of(float nits);

  std::vector<uint32_t> counts_;
  float min_nits_ = std::numeric_limits<float>::max();
  float max_nits_ = 0.0F;
};

}  // namespace hdrb
