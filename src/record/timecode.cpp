#include "record/timecode.h"

#include <fmt/format.h>

#include <charconv>

namespace hdrb {

std::string timecode_text(const Timecode& timecode) {
  return fmt::format("{:02}:{:02}:{:02}{}{:0{}}", timecode.hours, timecode.minutes,
                     timecode.seconds, timecode.drop_frame ? ';' : ':', timecode.frames,
                     timecode.frame_digits);
}

std::optional<Timecode> parse_timecode(std::string_view text) {
  Timecode timecode{.drop_frame = text.find(';') != std::string_view::npos};
  const char* next = text.data();
  const char* end = text.data() + text.size();
  for (unsigned* part : {&timecode.hours, &timecode.minutes, &timecode.seconds, &timecode.frames}) {
    next = std::from_chars(next, end, *part).ptr;
    if (next != end) ++next;
  }
  if (timecode_text(timecode) != text) timecode.frame_digits = 3;
  if (timecode_text(timecode) != text) return std::nullopt;
  return timecode;
}

Timecode timecode_of_frame(uint64_t frame, unsigned timebase) {
  const uint64_t seconds = frame / timebase;
  return {static_cast<unsigned>(seconds / 3600 % 24), static_cast<unsigned>(seconds / 60 % 60),
          static_cast<unsigned>(seconds % 60), static_cast<unsigned>(frame % timebase)};
}

Timecode next_timecode(Timecode timecode, unsigned timebase) {
  if (++timecode.frames < timebase) return timecode;
  const uint64_t seconds =
      (uint64_t{timecode.hours} * 60 + timecode.minutes) * 60 + timecode.seconds + 1;
  Timecode next = timecode_of_frame(seconds * timebase, timebase);
  next.drop_frame = timecode.drop_frame;
  next.frame_digits = timecode.frame_digits;
  // Drop-frame skips two numbers in 30 at the start of each minute, except every tenth.
  if (next.drop_frame && next.seconds == 0 && next.minutes % 10 != 0) next.frames = timebase / 15;
  return next;
}

}  // namespace hdrb
