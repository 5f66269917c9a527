#include "report/trim_planner.h"

#include <cmath>
#include <utility>

#include "report/findings.h"
#include "report/item_gain.h"
#include "report/m3u_options.h"

namespace hdrb {
namespace {

std::optional<Junction> junction_into(uint64_t item, const Events& events) {
  for (const Event& event : events) {
    const auto* junction = std::get_if<Junction>(&event);
    if (junction != nullptr && junction->item == item) return *junction;
  }
  return std::nullopt;
}

}  // namespace

void TrimPlanner::begin_item(double gain_stops) {
  plan_.gains_stops.push_back(gain_stops);
  begins_item_ = true;
}

void TrimPlanner::feed(const Reading& reading, const Conditions& conditions) {
  waiting_.push_back({reading.light, reading.time, conditions, std::exchange(begins_item_, false)});
  advance(false);
}

TrimPlan TrimPlanner::finish() {
  advance(true);
  note_findings(trimmed_.finish());
  return std::move(plan_);
}

Events TrimPlanner::play(Programme& programme, const Frame& frame, double trim_stops) {
  if (frame.begins_item) programme.begin_item();
  return programme.feed(with_gain(frame.light, trim_stops), frame.time, frame.conditions).events;
}

void TrimPlanner::advance(bool at_end) {
  for (; !waiting_.empty(); waiting_.pop_front()) {
    if (waiting_.front().begins_item) {
      if (started_items_ > 0 && !choose_trim(at_end)) return;
      ++started_items_;
    }
    note_findings(play(trimmed_, waiting_.front(), trim_stops_));
  }
}

// False if it needs more frames.
bool TrimPlanner::choose_trim(bool at_end) {
  if (!trial_) trial_ = trimmed_;
  std::optional<Junction> junction;
  while (!junction && tried_frames_ < waiting_.size())
    junction = junction_into(started_items_, play(*trial_, waiting_[tried_frames_++], 0.0));
  if (!junction && at_end) junction = junction_into(started_items_, trial_->finish());
  if (!junction) return false;

  double& gain_stops = plan_.gains_stops[started_items_];
  trim_stops_ = junction->trim_stops.value_or(0.0);
  if (std::abs(gain_stops + trim_stops_) > kLargestGainStops) trim_stops_ = 0.0;
  gain_stops += trim_stops_;
  trial_.reset();
  tried_frames_ = 0;
  return true;
}

void TrimPlanner::note_findings(const Events& events) {
  for (const Event& event : events) {
    const auto* junction = std::get_if<Junction>(&event);
    if (junction != nullptr && junction->flagged) plan_.still_flagged.push_back(*junction);
    const auto* breach = std::get_if<Breach>(&event);
    if (breach == nullptr || breach->state != BreachState::end) continue;
    ++plan_.breaches;
    if (!plan_.worst_breach || severity(*breach) > severity(*plan_.worst_breach))
      plan_.worst_breach = *breach;
  }
}

}  // namespace hdrb
