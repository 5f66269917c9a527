// The limits property, which a log stores as text and reads back.

#include <stdexcept>

#include "fuzz/targets.h"
#include "programme/limits.h"

namespace hdrb::fuzz {

bool fuzz_limits(std::string_view bytes) {
  Limits limits;
  try {
    limits = parse_limits(bytes);
  } catch (const std::invalid_argument&) {
    return false;
  }
  require(parse_limits(limits_text(limits)) == limits, "limits are read back as they were");
  return !limits.empty();
}

}  // namespace hdrb::fuzz
