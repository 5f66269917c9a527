// A working row for vector code.
#pragma once

#include <array>
#include <vector>

namespace hdrb {

// The floats in a vector of the widest instruction set.
constexpr int kMaxLanes = 16;

// Red, green and blue.
using ChannelRows = std::array<float*, 3>;

// Aligned, zeroed floats with slack at both ends, so that loops may run on to a whole vector.
class FloatRow {
 public:
  FloatRow() = default;
  FloatRow(FloatRow&&) noexcept = default;
  FloatRow& operator=(FloatRow&&) noexcept = default;

  void reserve(int count) {
    if (count > capacity_) allocate(count);
  }
  [[nodiscard]] float* data() const { return data_; }

 private:
  void allocate(int count);

  std::vector<float> storage_;
  float* data_ = nullptr;
  int capacity_ = 0;
};

}  // namespace hdrb
