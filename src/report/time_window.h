// The stretch of a log that --from and --to choose.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "programme/frame_time.h"

namespace hdrb {

// A time as the user wrote it. "0:01:30" can be read in two ways, and so has two members set.
struct TimeSpec {
  std::string text;
  uint64_t offset_ns = kNoTime;
  uint64_t time_of_day_ns = kNoTime;  // in UTC
  uint64_t utc_ns = kNoTime;
  uint64_t resolution_ns = 0;  // a minute for "20:14"
};

// Takes 20:14, 20:14:30, 2026-12-21 20:14, each with Z or +01:00 if wanted; and the offsets 90,
// +1:30, 90s, 5m and 1h30m. Throws std::invalid_argument.
TimeSpec parse_time(std::string_view text);

class TimeWindow {
 public:
  enum class Side { before, inside, after };

  TimeWindow() = default;
  TimeWindow(std::optional<TimeSpec> from, std::optional<TimeSpec> to)
      : from_(std::move(from)), to_(std::move(to)) {}

  [[nodiscard]] bool is_everything() const { return !from_ && !to_; }
  [[nodiscard]] std::string text() const;

  // Turns offsets and times of day into UTC, given when the live log starts. A time of day means
  // its first occurrence.
  void anchor(uint64_t start_utc_ns);
  // Whether the window's time of day occurs again, a day later, at or before `utc_ns`.
  [[nodiscard]] bool recurs_by(uint64_t utc_ns) const;

  // Either time may be kNoTime. Throws std::runtime_error if the window needs that one.
  [[nodiscard]] Side side_of(uint64_t utc_ns, uint64_t offset_ns) const;

 private:
  std::optional<TimeSpec> from_;
  std::optional<TimeSpec> to_;
};

}  // namespace hdrb
