// Finds out whether an MPEG recording has been spliced. FFmpeg seeks in MPEG streams by a binary
// search of their timestamps, which goes wrong if those jump back.
#pragma once

#include <cstdint>
#include <optional>

#include "input/location.h"
#include "input/read_context.h"

namespace hdrb {

struct ClockSurvey {
  bool continuous = true;  // timestamps only rise, and the video keeps its PID and codec
  std::optional<int64_t> duration_ns;  // an estimate, given only if it is not continuous
};

// Samples the stream with this id at places spread over a seekable source.
ClockSurvey survey_clock(const Location& location, int stream_id, const ReadContext& context);

}  // namespace hdrb
