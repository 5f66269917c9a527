#include "programme/items.h"

#include <memory>
#include <utility>

namespace hdrb {

void ItemTracker::feed(const FrameResult& frame, const Conditions& conditions) {
  if (!open_) {
    open_ = Item{frame.place, index_, frame.reading.time.cue};
    if (index_ > 0) summary_.emplace(frame.place.frame);
  }
  open_->is_spacer = open_->is_spacer && frame.is_black;
  if (summary_) summary_->feed(frame, conditions);
}

std::optional<Item> ItemTracker::end_item(const SummaryBuilder& whole, const Events& unfinished) {
  if (!is_on_ || !open_) return std::nullopt;
  open_->summary = std::make_shared<Summary>((summary_ ? *summary_ : whole).summary(unfinished));
  ++index_;
  return std::exchange(open_, std::nullopt);
}

void ItemTracker::restart_summary(uint64_t first_frame) {
  if (summary_) summary_.emplace(first_frame);
}

}  // namespace hdrb
