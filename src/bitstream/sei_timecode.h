// The timecode in H.264's picture timing SEI (D.1.3) and H.265's time code SEI (D.2.27). FFmpeg
// loses its drop-frame counting, and counts above 30 Hz unless the stream states that very rate.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bitstream/bit_reader.h"
#include "bitstream/nal_units.h"
#include "bitstream/sps.h"

namespace hdrb {

struct ClockTimestamp {
  uint32_t hours = 0;
  uint32_t minutes = 0;
  uint32_t seconds = 0;
  uint32_t frames = 0;
  bool drop_frame = false;
};

class SeiTimecodes {
 public:
  // Takes each access unit in decoding order, and the units of the decoder configuration. Gives the
  // first timestamp in it.
  std::optional<ClockTimestamp> read(const std::vector<NalUnit>& units, Codec codec);

 private:
  std::optional<ClockTimestamp> take_timestamps(BitReader& bits, uint32_t count, Codec codec);

  std::optional<PictureTimingLayout> layout_;
  ClockTimestamp last_;  // a timestamp may leave out what has not changed
  bool has_hours_ = false;
};

}  // namespace hdrb
