// Running orders: M3U and ffconcat.

#include <stdexcept>

#include "fuzz/targets.h"
#include "input/containers/ffconcat.h"
#include "report/m3u.h"

namespace hdrb::fuzz {

bool fuzz_lists(std::string_view bytes) {
  try {
    return bytes.starts_with("ff") ? !parse_ffconcat(bytes).empty()
                                   : !read_m3u(MemoryFile(bytes).path()).entries.empty();
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace hdrb::fuzz
