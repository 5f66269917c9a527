// Finds the n-th brightest of a stream of pixels, holding only a few times n of them.
#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace hdrb {

class BrightestPixels {
 public:
  void clear(size_t rank) {
    rank_ = rank;
    values_.clear();
    threshold_ = 0.0F;
  }

  // A pixel at or below this cannot change the result.
  [[nodiscard]] float threshold() const { return threshold_; }

  void add(const float* values, size_t count) {
    values_.insert(values_.end(), values, values + count);
    if (values_.size() >= 4 * rank_) keep_brightest();
  }

  void merge(const BrightestPixels& other) { add(other.values_.data(), other.values_.size()); }

  // Pixels that were never added count as 0.
  float nth_brightest() {
    if (values_.size() >= rank_) keep_brightest();
    return threshold_;
  }

 private:
  void keep_brightest() {
    const auto nth = values_.begin() + static_cast<ptrdiff_t>(rank_ - 1);
    std::nth_element(values_.begin(), nth, values_.end(), std::greater<>());
    threshold_ = *nth;
    values_.resize(rank_);
  }

  size_t rank_ = 1;
  std::vector<float> values_;
  float threshold_ = 0.0F;
};

}  // namespace hdrb
