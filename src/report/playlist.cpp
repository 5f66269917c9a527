#include "report/playlist.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "report/log_replay.h"

namespace hdrb {

class Playlist::ItemOutput : public Output {
 public:
  ItemOutput(Playlist& playlist, std::string name) : playlist_(playlist), name_(std::move(name)) {}

  void on_conditions(const Conditions& conditions) override { conditions_ = conditions; }
  std::optional<Warning> on_frame(const FrameResult& frame) override {
    playlist_.add_frame(name_, frame, conditions_);
    return std::nullopt;
  }
  void on_warning(const Warning& warning) override {
    playlist_.schedule_.warn({fmt::format("{}: {}", name_, warning.message), warning.properties});
  }

  void finish(const Findings& findings) override {
    if (findings.incomplete) {
      throw std::runtime_error(
          fmt::format("{}: the item is unfinished: {}", name_, *findings.incomplete));
    }
    if (findings.summary.frames == 0)
      throw std::runtime_error(fmt::format("{}: the item has no frames", name_));
    playlist_.items_.back().summary = findings.summary;
  }

 private:
  Playlist& playlist_;
  std::string name_;
  Conditions conditions_;
};

std::unique_ptr<Output> Playlist::next_item(std::string name) {
  at_start_of_item_ = true;
  return std::make_unique<ItemOutput>(*this, std::move(name));
}

void Playlist::add_frame(const std::string& name, const FrameResult& item_frame,
                         Conditions conditions) {
  const bool is_first = std::exchange(at_start_of_item_, false);
  if (is_first) {
    item_first_position_s_ = item_frame.place.position_s;
    item_start_ns_ = end_ns_;
    if (!items_.empty()) junctions_.push_back({items_.size(), til_});
    schedule_.end_shot();
  }
  // Each item starts as the one before ends, as it does through concat.
  const double into_item_s = item_frame.place.position_s - item_first_position_s_;
  Reading reading = item_frame.reading;
  FrameTime& time = reading.time;
  time.timestamp_ns = time.stream_time_ns = time.running_time_ns =
      item_start_ns_ + to_ns(into_item_s);
  time.utc_ns = kNoTime;
  end_ns_ = time.running_time_ns + to_ns(item_frame.shown_s);
  reading.frame = schedule_.frames();
  require_fields_of_limits(settings_.limits, reading, name);
  conditions.programme = settings_;

  const FrameResult frame = schedule_.feed(std::move(reading), conditions);
  if (is_first) items_.push_back({name, frame.place, {}});
  til_ = frame.reading.til;
  follow_junction(frame, into_item_s);
}

void Playlist::follow_junction(const FrameResult& frame, double into_item_s) {
  constexpr uint64_t kJunctionNs = 4'999'999'000;  // 5 s, less 1 µs for rounding in frame times
  if (junctions_.empty() || frame.is_black || to_ns(into_item_s) >= kJunctionNs) return;
  Junction& junction = junctions_.back();
  const double stops = frame.reading.il - frame.reading.til;
  if (junction.peak && std::abs(stops) <= std::abs(junction.peak->stops)) return;
  junction.peak = {frame.place, stops, frame.reading.ilr};
  const JumpThresholds& thresholds = settings_.thresholds;
  const double threshold_stops =
      stops_at_response(stops > 0.0 ? thresholds.ilr_high : thresholds.ilr_low);
  junction.excess_stops = std::max(0.0, std::abs(stops) - std::abs(threshold_stops));
}

void Playlist::finish() { schedule_.set_playlist(std::move(items_), std::move(junctions_)); }

}  // namespace hdrb
