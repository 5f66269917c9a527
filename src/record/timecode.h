// SMPTE ST 12-1 timecode, as text and as a count of frames.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hdrb {

struct Timecode {
  unsigned hours = 0;
  unsigned minutes = 0;
  unsigned seconds = 0;
  unsigned frames = 0;
  bool drop_frame = false;
  int frame_digits = 2;  // 3 for drop-frame at 119.88 Hz
};

// As 10:00:03:12, or 10:00:03;12 for drop-frame.
std::string timecode_text(const Timecode& timecode);
std::optional<Timecode> parse_timecode(std::string_view text);

// `timebase` is the whole number of frames in a second of timecode: 30 for 29.97 Hz.
Timecode timecode_of_frame(uint64_t frame, unsigned timebase);
Timecode next_timecode(Timecode timecode, unsigned timebase);

}  // namespace hdrb
