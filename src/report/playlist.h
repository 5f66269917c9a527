// Plays items one after another into one report, which assesses the junction between each two.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "report/m3u.h"
#include "report/report.h"
#include "report/trim_planner.h"

namespace hdrb {

class Playlist {
 public:
  // `settings` replace those with which each item was measured. `planner` may be null. The playlist
  // must last until the schedule's report is finished.
  Playlist(Report& schedule, ProgrammeSettings settings, TrimPlanner* planner);
  Playlist(const Playlist&) = delete;
  Playlist& operator=(const Playlist&) = delete;

  // The output to give to the next item's own report. The playlist must outlive it.
  std::unique_ptr<Output> next_item(std::string name, const PlaylistEntry& entry);

  // For a frame of the schedule: its item, and its place in that item's own video.
  [[nodiscard]] std::pair<size_t, Place> place_in_item(const Place& place) const;

 private:
  class ItemOutput;

  struct PlayedItem {
    std::string name;
    double gain_stops;
    uint64_t first_frame;  // these two are in the schedule
    uint64_t start_ns;
    uint64_t own_start_ns;  // the same moment in its own stream time
    std::shared_ptr<const Summary> summary{};
  };

  void play(Reading reading, double into_item_s, double shown_s, const Conditions& conditions);
  void describe(Item& item) const;

  Report& schedule_;
  ProgrammeSettings settings_;
  TrimPlanner* planner_;
  std::vector<PlayedItem> items_;
  uint64_t end_ns_ = 0;
};

}  // namespace hdrb
