#pragma once

#include <glib.h>

#include "pixels/instruction_set.h"

namespace hdrb::test {

// Elements that start while this exists use the given instruction set.
class ForcedInstructionSet {
 public:
  explicit ForcedInstructionSet(InstructionSet set) { g_setenv(kVariable, name_of(set), TRUE); }
  ForcedInstructionSet(const ForcedInstructionSet&) = delete;
  ForcedInstructionSet& operator=(const ForcedInstructionSet&) = delete;
  ~ForcedInstructionSet() { g_unsetenv(kVariable); }

 private:
  static constexpr const char* kVariable = "HDRBRIGHTNESS_INSTRUCTION_SET";
};

}  // namespace hdrb::test
