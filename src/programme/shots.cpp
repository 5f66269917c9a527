#include "programme/shots.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace hdrb {

void ShotTracker::feed(FrameResult& frame, const Conditions& conditions) {
  const FrameLight& light = frame.reading.light;
  if (!light.picture_change) return finish(frame.events);
  waiting_.emplace_back(WaitingFrame{
      light, frame.place, frame.weight_s, still_s_.value_or(frame.step_s), frame.shown_s,
      conditions.width_px, conditions.height_px, conditions.black_floor_nits});
  advance(light.picture_change, frame.events);
  // A still's repeats change nothing, which sets the cuts on both sides of it apart.
  for (uint64_t repeat = 1; repeat < std::min<uint64_t>(frame.repeats, changes_.size()); ++repeat) {
    waiting_.emplace_back();
    advance(0.0, frame.events);
  }
  still_s_ = frame.repeats > 1 ? std::optional(frame.shown_s) : std::nullopt;
}

void ShotTracker::finish(Events& events) {
  while (!waiting_.empty()) advance(std::nullopt, events);
  if (open_) end_shot(open_->last_shown_s, events);
  changes_ = {};
}

void ShotTracker::advance(std::optional<double> change, Events& events) {
  std::shift_left(changes_.begin(), changes_.end(), 1);
  changes_.back() = change;
  if (!changes_[kCutReach]) return;
  if (const std::optional<WaitingFrame>& frame = waiting_.front()) {
    if (is_cut(changes_)) end_shot(frame->step_s, events);
    if (!open_) open_ = OpenShot{.shot = {frame->place}, .next_sample = frame->place};
    open_->add(*frame);
  }
  waiting_.pop_front();
}

void ShotTracker::OpenShot::add(const WaitingFrame& frame) {
  if (shot.frames > 0) shot.duration_s += frame.step_s;
  add_scene_statistics(frame.light.metrics);
  // The length is not known yet, so the sample moves on each time the length doubles.
  if (std::has_single_bit(++shot.frames)) shot.sample = std::exchange(next_sample, frame.place);
  shot.max_cll_nits = std::max(shot.max_cll_nits, frame.light.max_rgb_nits);
  if (frame.light.mean_max_rgb_nits > shot.max_fall_nits) {
    shot.max_fall_nits = frame.light.mean_max_rgb_nits;
    shot.max_fall_place = frame.place;
  }
  active_picture.feed(frame.light, frame.width_px, frame.height_px);
  nit_seconds += frame.light.mean_nits * frame.weight_s;
  weight_s += frame.weight_s;
  last_shown_s = frame.shown_s;
  black_floor_nits = frame.black_floor_nits;
}

void ShotTracker::OpenShot::add_scene_statistics(const MetricValues& metrics) {
  std::vector<double>& values = shot.scene_statistics;
  if (shot.frames == 0) values.resize(kSceneStatistics.size());
  for (size_t i = 0; i < values.size(); ++i) {
    const auto metric =
        std::ranges::find(metrics, kSceneStatistics[i].field, &MetricValues::value_type::first);
    if (metric == metrics.end()) return values.clear();
    if (kSceneStatistics[i].takes_maximum) {
      values[i] = std::max(values[i], metric->second);
    } else {
      values[i] += (metric->second - values[i]) / static_cast<double>(shot.frames + 1);
    }
  }
}

void ShotTracker::end_shot(double last_frame_s, Events& events) {
  if (!open_) return;
  Shot& shot = open_->shot;
  shot.duration_s += last_frame_s;
  shot.il = image_level(open_->nit_seconds / open_->weight_s, open_->black_floor_nits);
  shot.active = open_->active_picture.area(shot.max_cll_nits).value();
  events.emplace_back(std::move(shot));
  open_.reset();
}

}  // namespace hdrb
