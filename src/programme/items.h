// Divides a programme into items, at cues or as a playlist says, and sums up each.
#pragma once

#include <optional>

#include "programme/summary.h"

namespace hdrb {

class ItemTracker {
 public:
  // From now on items are reported. A stream that has no cue has none.
  void switch_on() { is_on_ = true; }

  // The first frame after end_item() begins an item.
  void feed(const FrameResult& frame, const Conditions& conditions);
  // `unfinished` is the events that have not come with a frame, as they would be if they ended now.
  // `whole` is the programme's summary so far, which is also that of its first item.
  [[nodiscard]] std::optional<Item> end_item(const SummaryBuilder& whole, const Events& unfinished);
  void restart_summary(uint64_t first_frame);
  // The number of the item that is in progress, or else of the next.
  [[nodiscard]] uint64_t index() const { return index_; }

 private:
  bool is_on_ = false;
  uint64_t index_ = 0;
  std::optional<Item> open_;
  std::optional<SummaryBuilder> summary_;  // of each item after the first
};

}  // namespace hdrb
