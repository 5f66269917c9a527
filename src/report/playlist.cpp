#include "report/playlist.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <limits>
#include <stdexcept>
#include <utility>

#include "programme/figures.h"
#include "report/item_gain.h"
#include "report/log_replay.h"
#include "report/phrases.h"

namespace hdrb {

// Takes an item's frames, and passes on those between its in and out points, with its gain.
class Playlist::ItemOutput : public Output {
 public:
  ItemOutput(Playlist& playlist, std::string name, const PlaylistEntry& entry)
      : playlist_(playlist),
        name_(std::move(name)),
        start_s_(entry.start_s),
        stop_s_(entry.stop_s.value_or(std::numeric_limits<double>::infinity())),
        gain_stops_(entry.gain_stops) {}

  void on_conditions(const Conditions& conditions) override {
    conditions_ = conditions;
    conditions_.programme = playlist_.settings_;
  }

  std::optional<Warning> on_frame(const FrameResult& frame) override {
    // A playlist's times are typed to the millisecond at best.
    constexpr double kRoundingS = 0.0006;
    if (!first_position_s_) first_position_s_ = frame.place.position_s;
    const double time_s = frame.place.position_s - *first_position_s_;
    length_s_ = time_s + frame.shown_s;
    // An in or out point may fall within a still, which is then shown in part.
    const bool is_still = frame.repeats > 1;
    const double from_s = is_still ? std::max(time_s, start_s_) : time_s;
    const double to_s = is_still ? std::min(length_s_, stop_s_) : length_s_;
    if (from_s > start_s_ - kRoundingS && from_s < std::min(to_s, stop_s_) - kRoundingS)
      play(frame, from_s, from_s - time_s, to_s - from_s);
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
    if (!first_played_s_) {
      throw std::runtime_error(
          fmt::format("{}: the item lasts {}, and has no frame between its start-time and its "
                      "stop-time",
                      name_, duration_text(length_s_)));
    }
    playlist_.items_.back().summary = std::make_shared<Summary>(alone_.summary());
  }

 private:
  void play(const FrameResult& frame, double from_s, double skipped_s, double shown_s) {
    Reading reading = frame.reading;
    reading.time.cue.reset();  // only the playlist says where items begin
    if (frame.repeats > 1) reading.time.duration_ns = to_ns(shown_s);
    require_fields_of_limits(conditions_.programme.limits, reading, name_);
    reading.light = with_gain(std::move(reading.light), gain_stops_);
    if (gain_stops_ != 0.0) require_fields_after_gain(reading);
    if (!first_played_s_) {
      first_played_s_ = from_s;
      const uint64_t own_ns = frame.place.stream_time_ns;
      playlist_.items_.push_back({name_, gain_stops_, playlist_.schedule_.frames(),
                                  playlist_.end_ns_,
                                  own_ns != kNoTime ? own_ns + to_ns(skipped_s) : kNoTime});
      playlist_.schedule_.begin_item();
      if (playlist_.planner_ != nullptr) playlist_.planner_->begin_item(gain_stops_);
    }
    alone_.feed(reading, conditions_);
    playlist_.play(std::move(reading), from_s - first_played_s_.value_or(from_s), shown_s,
                   conditions_);
  }

  void require_fields_after_gain(const Reading& reading) const {
    for (const Limit& limit : conditions_.programme.limits) {
      if (!is_metric(limit.field) || figure_value(reading, limit.field)) continue;
      throw std::runtime_error(
          fmt::format("{}: {} cannot be worked out for an item with a gain, so that limit cannot "
                      "be checked; apply the gain with hdrconvert, and scan the result",
                      name_, limit.field));
    }
  }

  Playlist& playlist_;
  std::string name_;
  double start_s_;
  double stop_s_;
  double gain_stops_;
  Conditions conditions_;
  Programme alone_;  // for the item's own summary, as if nothing had come before it
  std::optional<double> first_position_s_;
  std::optional<double> first_played_s_;
  double length_s_ = 0.0;
};

Playlist::Playlist(Report& schedule, ProgrammeSettings settings, TrimPlanner* planner)
    : schedule_(schedule), settings_(std::move(settings)), planner_(planner) {
  schedule_.set_playlist([this](Item& item) { describe(item); });
}

std::unique_ptr<Output> Playlist::next_item(std::string name, const PlaylistEntry& entry) {
  return std::make_unique<ItemOutput>(*this, std::move(name), entry);
}

// Each item starts as the one before ends, as it does through concat.
void Playlist::play(Reading reading, double into_item_s, double shown_s,
                    const Conditions& conditions) {
  FrameTime& time = reading.time;
  time.timestamp_ns = time.stream_time_ns = time.running_time_ns =
      items_.back().start_ns + to_ns(into_item_s);
  time.utc_ns = kNoTime;
  end_ns_ = time.running_time_ns + to_ns(shown_s);
  reading.frame = schedule_.frames();
  if (planner_ != nullptr) planner_->feed(reading, conditions);
  schedule_.feed(std::move(reading), conditions);
}

void Playlist::describe(Item& item) const {
  const PlayedItem& played = items_.at(item.index);
  item.source = played.name;
  item.gain_stops = played.gain_stops;
  if (played.summary) item.summary = played.summary;
}

std::pair<size_t, Place> Playlist::place_in_item(const Place& place) const {
  const auto item =
      std::prev(std::ranges::upper_bound(items_, place.frame, {}, &PlayedItem::first_frame));
  Place own = place;
  own.stream_time_ns = item->own_start_ns != kNoTime
                           ? item->own_start_ns + (place.stream_time_ns - item->start_ns)
                           : kNoTime;
  return {item - items_.begin(), own};
}

}  // namespace hdrb
