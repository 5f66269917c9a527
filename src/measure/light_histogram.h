// Counts a picture's pixels by their light. A bin is a float's leading bits, so it is under 0.1%
// wide at every level.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

namespace hdrb {

struct NitsRange {
  float lowest;
  float highest;
};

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
  // Counts pixels that the kernel has put in bins, and whose light spans `range`.
  void add(const int32_t* bins, int count, NitsRange range);

  void merge(const LightHistogram& other);
  // The bins that hold pixels, darkest first.
  void list_bins(std::vector<Bin>& bins) const;

 private:
  static int bin_of(float nits);

  void widen(NitsRange range);

  // Increments of one counter wait for each other, so each bin has two, used in turn.
  std::vector<std::array<uint32_t, 2>> counts_;
  float min_nits_ = std::numeric_limits<float>::max();
  float max_nits_ = 0.0F;
};

}  // namespace hdrb
