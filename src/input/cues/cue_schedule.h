// Decides which frame each cue falls on. Notices come early, are repeated, and can be cancelled.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "base/warning.h"
#include "input/cues/cue_notice.h"

namespace hdrb {

class CueSchedule {
 public:
  explicit CueSchedule(std::function<void(const Warning&)> warn) : warn_(std::move(warn)) {}

  // In the order in which they were sent. A notice counts only from its `sent_ns`, so the result
  // does not depend on how far the decoder reads ahead.
  void add(const std::vector<CueNotice>& notices);
  // For each frame, with its time on the packets' timeline. A cue falls on the frame that starts
  // nearest to it or, in a gap, on the first frame after.
  std::optional<Cue> take(int64_t time_ns, int64_t duration_ns);
  // Before the source is read again.
  void clear() { *this = CueSchedule(std::move(warn_)); }

 private:
  void receive(CueNotice notice);
  [[nodiscard]] bool is_repeat(const CueNotice& notice) const;
  bool happen(const CueNotice& notice);

  std::function<void(const Warning&)> warn_;
  std::deque<CueNotice> sent_;
  std::vector<CueNotice> to_come_;
  std::deque<CueNotice> past_;
  std::optional<CueNotice> last_insert_;  // says whether a break is on
  std::optional<int64_t> start_ns_;       // a cue before this is nearer to no frame that was seen
};

}  // namespace hdrb
