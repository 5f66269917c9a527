// The log, plain or gzipped.

#include <stdexcept>

#include "fuzz/targets.h"
#include "record/log_reader.h"

namespace hdrb::fuzz {

bool fuzz_log(std::string_view bytes) {
  const MemoryFile file(bytes);
  try {
    LogReader reader(file.path(), [] { return false; });
    size_t entries = 0;
    while (reader.next()) ++entries;
    return entries > 0 || !reader.incomplete();
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace hdrb::fuzz
