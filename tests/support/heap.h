#pragma once

#include <malloc.h>

#include <cmath>

namespace hdrb::test {

// What malloc has handed out. NaN without glibc.
inline double heap_megabytes() {
#ifdef __GLIBC__
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
#else
  return NAN;
#endif
}

}  // namespace hdrb::test
