#include "programme/held_frames.h"

#include <algorithm>
#include <cmath>

namespace hdrb {

std::vector<HeldLevel> HeldFrames::feed(const FrameResult& frame, Tick tick) {
  std::vector<HeldLevel> held;
  now_s_ = undecided_.empty() ? 0.0 : now_s_ + frame.counted_step_s();
  last_shown_s_ = frame.shown_s;
  decide_until(now_s_, kHeldS, held);
  if (frame.is_black) {
    undecided_.clear();
    largest_.clear();
    return held;
  }
  const Reading& reading = frame.reading;
  undecided_.push_back({tick, frame.place, now_s_, reading.il, reading.til, reading.ilr});
  while (!largest_.empty() && largest_.back().il <= reading.il) largest_.pop_back();
  largest_.push_back({tick, reading.il});
  return held;
}

std::vector<HeldLevel> HeldFrames::finish() {
  constexpr double kHeldAtEndS = 0.25;
  std::vector<HeldLevel> held;
  decide_until(now_s_ + last_shown_s_, kHeldAtEndS, held);
  *this = {};
  return held;
}

void HeldFrames::decide_until(double end_s, double shortest_s, std::vector<HeldLevel>& held) {
  constexpr double kLargestDriftStops = 1.0;
  while (!undecided_.empty() && lasts(end_s - undecided_.front().start_s, shortest_s)) {
    const Undecided& first = undecided_.front();
    const double largest_il = largest_.front().il;
    if (std::abs(undecided_.back().il - first.il) <= kLargestDriftStops)
      held.push_back({first.tick, first.place, first.ilr, largest_il, largest_il - first.til});
    if (largest_.front().tick == first.tick) largest_.pop_front();
    undecided_.pop_front();
  }
}

bool HeldFrames::may_reach(double depth_stops, Tick first, Tick end) const {
  return std::ranges::any_of(undecided_, [&](const Undecided& frame) {
    const auto largest = std::ranges::lower_bound(largest_, frame.tick, {}, &Level::tick);
    return frame.tick >= first && frame.tick < end && largest->il - frame.til <= depth_stops;
  });
}

}  // namespace hdrb
