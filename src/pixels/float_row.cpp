#include "pixels/float_row.h"

#include <memory>

namespace hdrb {

void FloatRow::allocate(int count) {
  // One vector of slack before the row, four after it, and one to align it.
  const size_t floats = count + 6 * kMaxLanes;
  storage_.assign(floats, 0.0F);
  void* start = storage_.data() + kMaxLanes;
  size_t bytes = (floats - kMaxLanes) * sizeof(float);
  data_ = static_cast<float*>(std::align(kMaxLanes * sizeof(float), sizeof(float), start, bytes));
  capacity_ = count;
}

}  // namespace hdrb
