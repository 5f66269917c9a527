// FFmpeg seeks in MPEG streams by bisecting their clock, which misleads it in a spliced recording.
#pragma once

#include <cstdint>
#include <optional>

#include "hdrvideosrc/location.h"
#include "hdrvideosrc/read_context.h"

namespace hdrb {

struct ClockSurvey {
  bool steady = true;  // the clock only rises, and the video keeps its PID and codec
  std::optional<int64_t> duration_ns;  // an estimate, where it is not steady
};

// Samples the stream with this id at places spread over a seekable source.
ClockSurvey survey_clock(const Location& location, int stream_id, const ReadContext& context);

}  // namespace hdrb
