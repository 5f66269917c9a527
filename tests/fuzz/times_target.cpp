// The times of --from and --to, and timecode.

#include <cstdint>
#include <optional>
#include <stdexcept>

#include "fuzz/targets.h"
#include "record/timecode.h"
#include "report/time_window.h"

namespace hdrb::fuzz {

bool fuzz_times(std::string_view bytes) {
  constexpr uint64_t kStartUtcNs = 1'800'000'000'000'000'000;
  if (const std::optional<Timecode> timecode = parse_timecode(bytes))
    return !timecode_text(next_timecode(*timecode, 30)).empty();
  try {
    TimeWindow window(parse_time(bytes), std::nullopt);
    window.anchor(kStartUtcNs);
    return window.side_of(kStartUtcNs, 0) != TimeWindow::Side::after;
  } catch (const std::invalid_argument&) {
    return false;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace hdrb::fuzz
