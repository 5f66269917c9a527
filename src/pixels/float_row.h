// A working row for vector code.
#pragma once

#include <memory>

namespace hdrb {

// The floats in a vector of the widest instruction set.
constexpr int kMaxLanes = 16;

// Aligned, zeroed floats with slack at both ends, so that loops may run on to a whole vector.
class FloatRow {
 public:
  void reserve(int count) {
    if (count > capacity_) allocate(count);
  }
  [[nodiscard]] float* data() const { return data_; }

 private:
  void allocate(int count);

  std::unique_ptr<float[]> storage_;
  float* data_ = nullptr;
  int capacity_ = 0;
};

}  // namespace hdrb
