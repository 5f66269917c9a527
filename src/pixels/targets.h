// Include before any Highway header: it limits the targets to those of InstructionSet.
#pragma once

#define HWY_COMPILE_ALL_ATTAINABLE
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#endif

#include "pixels/instruction_set.h"

// The version of `function` that was compiled for `set`. Highway's own dispatch is one choice for
// the whole process; this one is per caller, so that a test can visit every target.
#define HDRB_FOR_INSTRUCTION_SET(set, function)                                        \
  (std::array<decltype(&HWY_STATIC_DISPATCH(function)), 5>{                            \
      HWY_CHOOSE_AVX3(function), HWY_CHOOSE_AVX2(function), HWY_CHOOSE_SSE4(function), \
      HWY_CHOOSE_NEON(function), HWY_CHOOSE_FALLBACK(function)}[static_cast<size_t>(set)])
