// Puts the packets of a playlist's stretches, each of which has its own clock, on one timeline.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "input/packet_source.h"
#include "input/playlists/segment.h"

namespace hdrb {

class PlaylistTimeline {
 public:
  PlaylistTimeline(bool live, int64_t longest_lead_ns)
      : live_(live), longest_lead_ns_(longest_lead_ns) {}

  // For each segment in turn, whether or not it has frames.
  void add(const Segment& segment);
  // The last segment that was added has none.
  void leave_gap();
  // What follows comes from a new demuxer, and may have another clock.
  void note_new_demuxer(bool same_clock);
  // At the first packet of a segment. `first_ns` is the time of its first frame on its own clock.
  void start_segment(Packet& packet, int64_t first_ns, int64_t period_ns);
  // Rewrites its times, and hides a frame that lies outside its period.
  void place(Packet& packet);
  // What follows is on the same clock, wherever it lies.
  void note_seek();

  [[nodiscard]] bool has_started() const { return has_started_; }
  [[nodiscard]] bool has_one_clock() const { return has_one_clock_; }
  [[nodiscard]] bool has_sought() const { return has_sought_; }  // and no frame has come since
  // Whether the frames so far fill a period of numbered segments.
  [[nodiscard]] bool has_filled_period() const;
  [[nodiscard]] int64_t gap_ns() const { return gap_ns_; }
  // From a packet's own clock to the timeline.
  [[nodiscard]] int64_t shift_ns() const { return shift_ns_; }

 private:
  [[nodiscard]] bool keeps_clock(int64_t start_ns, bool is_key) const;

  const bool live_;
  int64_t longest_lead_ns_;  // of a live clock over real time
  Segment segment_;

  // Since the last segment that had frames.
  std::vector<SegmentCue> cues_;
  int64_t gap_ns_ = 0;
  int64_t late_ns_ = 0;
  bool new_clock_ = false;
  bool new_demuxer_ = false;
  bool has_sought_ = false;

  bool has_started_ = false;
  bool has_one_clock_ = true;
  int64_t shift_ns_ = 0;
  int64_t period_ns_ = 0;
  int64_t started_ns_ = 0;  // the segment, by monotonic_ns()
  // On the timeline.
  int64_t shown_from_ns_ = INT64_MIN;
  int64_t shown_until_ns_ = INT64_MAX;
  int64_t declared_end_ns_ = 0;
  std::optional<int64_t> dash_period_end_ns_;
  int64_t latest_ns_ = 0;  // the last frame's start
  int64_t end_ns_ = 0;     // and its end
};

}  // namespace hdrb
