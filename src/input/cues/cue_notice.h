// What a source says, usually in advance, about a cue. CueSchedule turns notices into cues.
#pragma once

#include <cstdint>

#include "programme/cue.h"

namespace hdrb {

struct CueNotice {
  // Each has its own series of ids.
  enum class Origin { playlist, splice_insert, time_signal };

  Origin origin = Origin::playlist;
  Cue cue{};
  int segmentation_type = 0;       // of a time_signal
  bool cancels = false;            // the cues with this id that are still to come
  bool returns_by_itself = false;  // the break ends after its planned duration
  bool is_immediate = false;       // it named no time, so each repeat has another
  bool is_automatic_return = false;
  // On the packets' timeline.
  int64_t time_ns = 0;
  int64_t sent_ns = 0;
};

}  // namespace hdrb
