#include "pixels/targets.h"

#include <fmt/format.h>
#include <hwy/targets.h>

#include <cstdlib>
#include <stdexcept>
#include <string>

#include "base/text.h"

namespace hdrb {

std::vector<InstructionSet> available_instruction_sets() {
  // Asked once: Highway's detection is slow in a virtual machine, and writes to a global.
  // On 64-bit Arm it is not asked, as it counts AES as part of NEON. The kernels use no AES, and
  // every such core has the rest.
  static const int64_t usable =
      (HWY_ARCH_ARM_A64 ? HWY_NEON : hwy::SupportedTargets()) & HWY_TARGETS;
  std::vector<InstructionSet> sets;
  if ((usable & HWY_AVX3) != 0) sets.push_back(InstructionSet::avx512);
  if ((usable & HWY_AVX2) != 0) sets.push_back(InstructionSet::avx2);
  if ((usable & HWY_SSE4) != 0) sets.push_back(InstructionSet::sse4);
  if ((usable & HWY_NEON) != 0) sets.push_back(InstructionSet::neon);
  sets.push_back(InstructionSet::portable);
  return sets;
}

InstructionSet chosen_instruction_set() {
  const std::vector<InstructionSet> sets = available_instruction_sets();
  const char* forced = std::getenv("HDRBRIGHTNESS_INSTRUCTION_SET");
  if (forced == nullptr || *forced == '\0') return sets.front();
  std::vector<std::string> choices;
  for (const InstructionSet set : sets) {
    if (enum_named<InstructionSet>(forced) == set) return set;
    choices.emplace_back(name_of(set));
  }
  throw std::invalid_argument(
      fmt::format("HDRBRIGHTNESS_INSTRUCTION_SET is '{}', but this machine has only {}", forced,
                  joined(choices, ", ")));
}

}  // namespace hdrb
