// Tells a picture that slides one way, as in a pan over stripes, from parts that flash in turn.
// Both make about as many cells brighter as darker.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <vector>

#include "measure/light_grid.h"

namespace hdrb {

class SlideFinder {
 public:
  // Every grid has the same shape.
  void feed(const LightGrid& grid, double gain, int64_t time_ms);
  // Whether one shift fits both this picture's change and the last one that was asked about. Two
  // pictures that take turns never slide: what fits the way there does not fit the way back.
  bool slides();

 private:
  static constexpr int kLongestShift = kGridColumns / 10;
  using Shifts = std::bitset<2 * kLongestShift + 1>;

  // Some rows, or some columns, of each channel: the square roots of the cells' light.
  struct Lines {
    int length = 0;
    std::vector<float> now;
    std::vector<float> before;
    Shifts last_fitting;

    [[nodiscard]] Shifts fitting_shifts() const;
  };

  std::array<Lines, 2> lines_;  // across and down
  int64_t time_ms_ = 0;
  std::optional<int64_t> asked_ms_;
  bool answer_ = false;
};

}  // namespace hdrb
