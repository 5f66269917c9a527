// Frames in; readings, events and a summary out. The element and the command both use this.
#pragma once

#include <optional>

#include "programme/breaches.h"
#include "programme/cadence.h"
#include "programme/items.h"
#include "programme/joined_streams.h"
#include "programme/jumps.h"
#include "programme/junctions.h"
#include "programme/shots.h"
#include "programme/summary.h"

namespace hdrb {

class Programme {
 public:
  // Numbers the frames from 0.
  FrameResult feed(FrameLight light, const FrameTime& time, const Conditions& conditions);
  // Takes the reading's number, light, times and unknown fields, and computes the rest anew.
  FrameResult feed(Reading reading, const Conditions& conditions);

  // The next frame begins an item, as a frame with a cue does.
  void begin_item() { begins_item_ = true; }

  // Ends the jumps, breaches, junctions, shot and item that are in progress, as at the end of the
  // stream.
  Events finish();
  // Returns the gap, if any, between the last frame that was fed and `next`, which is not measured.
  Events gap_before(const Reading& next, const Conditions& conditions);
  // Ends only the shot.
  Events end_shot();
  // What finish() would return now, without junctions and the item.
  [[nodiscard]] Events unfinished_events() const;

  [[nodiscard]] Summary summary() const { return summary_.summary(unfinished_events()); }
  // Starts another summary. TIL carries on. A jump or a breach in progress counts in the new one
  // only if it began at `first_frame` or later.
  void restart_summary(uint64_t first_frame);
  [[nodiscard]] uint64_t next_frame() const { return next_frame_; }

  // After a seek: TIL starts afresh. The frame count and the summary carry on. Call finish() first.
  void restart_adaptation();
  // Before a frame that continues an earlier log.
  void resume(double til);
  // Nothing before the first frame.
  [[nodiscard]] std::optional<double> til() const { return adaptation_.til(); }
  // The next frame's times are on another clock, and it comes after a gap of this length.
  void note_break(uint64_t gap_ns) { cadence_.note_break(gap_ns); }

 private:
  struct Trackers {
    JumpTracker jumps;
    BreachTracker breaches;
    ShotTracker shots;

    Events finish();
  };

  Place place_of(const Reading& reading, const Cadence::Timing& timing);
  Events change_item(const Place& start, const std::optional<Cue>& cue,
                     const Conditions& conditions);
  void assess(FrameResult& frame, double rate_hz, const Conditions& conditions);
  void assess_still(FrameResult& still, const Conditions& conditions);

  uint64_t next_frame_ = 0;
  std::optional<double> position_s_;
  uint64_t stream_time_ns_ = kNoTime;
  JoinedStreams joined_streams_;
  Cadence cadence_;
  std::optional<double> last_repeat_s_;  // how long it was shown, if the last frame was a still
  Adaptation adaptation_;
  Trackers trackers_;
  JunctionTracker junctions_;
  ItemTracker items_;
  SummaryBuilder summary_;
  bool begins_item_ = false;
  bool warned_of_rate_ = false;
};

}  // namespace hdrb
