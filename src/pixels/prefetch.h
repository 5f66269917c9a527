// Fetches coming rows from memory while the kernel computes on this one. The processor's own
// prefetcher does not follow a walk down a strip.
#pragma once

#include <array>
#include <cstdint>

#include "pixels/strip.h"

namespace hdrb {

// Two runs of memory of one length, to be touched bit by bit along a loop. Addresses are integers
// because a run may reach past the picture, which is harmless in a prefetch.
struct PrefetchRuns {
  uintptr_t first = 0;
  uintptr_t second = 0;
  int bytes = 0;

  // Unless this is inlined early, GCC finds that it has no effect and drops the call.
  [[gnu::always_inline]] void touch(uintptr_t offset_bytes) const {
    __builtin_prefetch(reinterpret_cast<const void*>(first + offset_bytes));
    __builtin_prefetch(reinterpret_cast<const void*>(second + offset_bytes));
  }
};

// The memory that row `y` of a strip reads, in three parts.
std::array<PrefetchRuns, 3> prefetch_runs(const Picture& picture, Strip strip, int y);

}  // namespace hdrb
