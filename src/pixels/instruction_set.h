#pragma once

#include <vector>

#include "base/enum_names.h"

namespace hdrb {

enum class InstructionSet { avx512, avx2, sse4, neon, portable };

template <>
struct EnumNames<InstructionSet> {
  static constexpr std::array kNames{"AVX-512", "AVX2", "SSE4", "NEON", "portable"};
};

// What both this build and this processor have, fastest first.
std::vector<InstructionSet> available_instruction_sets();

// The fastest, or the one that HDRBRIGHTNESS_INSTRUCTION_SET names. Throws std::invalid_argument
// when that one is not available.
InstructionSet chosen_instruction_set();

}  // namespace hdrb
